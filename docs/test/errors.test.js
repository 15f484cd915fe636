import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { read } from "./pages.js";

describe("the page of errors", () => {
  it("explains every error code", () => {
    const sources = ["runtime", "integrations", "babel-plugin/src", "swc-plugin/src"].flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true })
        .filter((name) => /\.(c?ts|rs)$/.test(name) && !name.startsWith("test"))
        .map((name) => read(`${folder}/${name}`)),
    );
    const codes = new Set(
      [...sources.join("").matchAll(/(?:ReactorDiError\(|\bfault\(|\bat\(\s*\w+,)\s*"([A-Z_]+)"/g)].map(
        ([, code]) => code,
      ),
    );
    const listed = [...read("docs/errors.md").matchAll(/^\| `([A-Z_]+)`/gm)].map(([, code]) => code);
    expect([...new Set(listed)]).to.have.members([...codes]);
  });
});
