import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { readFiles } from "../../../spec/runner/project.js";

describe("docs/setup.md", () => {
  it("shows only configurations that a host project runs", () => {
    const page = readFileSync(join(ROOT, "docs/setup.md"), "utf8");
    const snippets = [...page.matchAll(/^```(?:js|json|toml)\n([^]*?)^```/gm)].map(([, snippet]) => snippet);
    const tested = new Set(Object.values(readFiles(join(ROOT, "host-tests/projects"))));
    expect(snippets).to.not.have.lengthOf(0);
    expect(snippets.filter((snippet) => !tested.has(snippet))).to.deep.equal([]);
  });
});
