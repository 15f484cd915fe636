import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { COMPILERS } from "../runner/compilers.js";
import { readFixtures } from "../runner/fixtures.js";
import { buildProject, readFiles, scratchFolder, writeFiles } from "../runner/project.js";

// In many builds a plugin only rewrites the file, and another tool lowers its decorators and private fields.

const NAMES = ["classes/evaluated-again", "classes/replaced-legacy", "classes/replaced-standard"];

const TOOLS = {
  esbuild: (code, compilerOptions) =>
    transformSync(code, { loader: "ts", target: compilerOptions.target, tsconfigRaw: { compilerOptions } })
      .code,

  tsc(code, options) {
    const folder = scratchFolder();
    const compilerOptions = { ...options, module: "esnext", noCheck: true, types: [] };
    writeFiles(folder, { "input.ts": code, "tsconfig.json": JSON.stringify({ compilerOptions }) });
    execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], { cwd: folder });
    return readFiles(folder)["input.js"];
  },
};

const fixtures = readFixtures();

for (const [tool, lower] of Object.entries(TOOLS)) {
  describe(`a getter reaches the fields of its own class after ${tool}`, () => {
    for (const name of NAMES) {
      const { files, needs } = fixtures.find((fixture) => fixture.name === name);
      for (const compiler of COMPILERS) {
        for (const target of ["es2020", "es2022"]) {
          it(`${name}, from ${compiler.name} to ${target}`, async () => {
            const options = { target, experimentalDecorators: needs.decorators === "legacy" };
            const compile = (code, file) => ({
              code: lower(compiler.rewrite(code, file, {}, needs), options),
            });
            const project = buildProject({ compile }, files);
            const checks = Object.values(await project.load("run.js"));
            expect(checks).to.not.have.lengthOf(0);
            for (const check of checks) await check(project);
          });
        }
      }
    }
  });
}
