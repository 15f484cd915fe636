import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject, writeFiles } from "../../../spec/runner/project.js";

const read = (...path) => readFileSync(join(...path), "utf8");

const RUNNERS = {
  Jest: {
    command: ["jest/bin/jest.js", "--ci=false", "--config", '{ "transform": {} }'],
    file: "objects.test.js",
    code: 'require("./suite.cjs")({ expect, spyOn: jest.spyOn, test }, require("./input.js"));',
  },
  Vitest: {
    command: ["vitest/vitest.mjs", "run", "--update", "--root", "."],
    file: "objects.test.mjs",
    code: `import { createRequire } from "node:module";
      import { expect, test, vi } from "vitest";
      const require = createRequire(import.meta.url);
      require("./suite.cjs")({ expect, spyOn: vi.spyOn, test }, require("./input.js"));`,
  },
};

for (const compiler of COMPILERS) {
  describe(`compiled objects, through ${compiler.name}`, () => {
    for (const [name, { command, file, code }] of Object.entries(RUNNERS)) {
      it(`are ordinary to the matchers, snapshots and spies of ${name}`, () => {
        const input = { "input.ts": read(ROOT, "fixtures/objects/walking/input.ts") };
        const { folder } = buildProject(compiler, input, { module: "commonjs" });
        writeFiles(folder, { [file]: code, "suite.cjs": read(ROOT, "runtime/test/engine/suite.cjs") });
        const [script, ...args] = command;
        const { status, stdout, stderr } = spawnSync(
          process.execPath,
          [join(ROOT, "node_modules", script), ...args],
          { cwd: folder, encoding: "utf8" },
        );
        expect(status, stdout + stderr).to.equal(0);
        expect(read(folder, "__snapshots__", `${file}.snap`).replaceAll(/\s+/g, " ")).to.include(
          'Job { "tries": 1, Symbol(reactor-di): [reactor-di], }',
        );
      });
    }
  });
}
