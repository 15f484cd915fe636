import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { buildProject, isInput, readFiles } from "../../spec/runner/project.js";
import { typeErrors } from "../../spec/runner/types.js";

const EXAMPLES = join(ROOT, "examples");

// An example with a package.json has dependencies and a test of its own.
const names = readdirSync(EXAMPLES).filter(
  (name) => existsSync(join(EXAMPLES, name, "main.ts")) && !existsSync(join(EXAMPLES, name, "package.json")),
);

for (const name of names) {
  describe(`example ${name}`, () => {
    const files = readFiles(join(EXAMPLES, name));
    const promised = [...files["main.ts"].matchAll(/\/\/ => (.*)/g)].map(([, line]) => line);

    for (const compiler of COMPILERS) {
      it(`prints what its comments say, through ${compiler.name}`, () => {
        const { folder } = buildProject(compiler, files);
        const printed = execFileSync(process.execPath, ["main.js"], {
          cwd: folder,
          encoding: "utf8",
          timeout: 60_000,
        });
        expect(printed.trimEnd().split("\n")).to.deep.equal(promised);
      });
    }
  });
}

describe("the examples", () => {
  it("type-check under strict", () => {
    const inputs = names.flatMap((name) =>
      Object.keys(readFiles(join(EXAMPLES, name)))
        .filter(isInput)
        .map((file) => join(EXAMPLES, name, file)),
    );
    expect(typeErrors(inputs)).to.equal("");
  });
});
