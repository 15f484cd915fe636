import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { writeFiles } from "../../../spec/runner/project.js";

export const COMPILER_NAMES = ["swc", "babel"];

export const APP = `import { module } from "reactor-di";

class Engine {
  power: number = 7;
}

@module
export class Car {
  declare engine: Engine;
}
`;

/** Runs Node in a folder. `output` is all that it prints. */
export function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
    timeout: 100_000,
  });
  return { status, output: `${stdout}${stderr}`.trim() };
}

/** A project outside the checkout that has reactor-di, these files, and no compiler. */
export function bareProject(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "reactor-di-bare-")));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const name of ["package.json", "dist", "swc-plugin/plugin.wasm"]) {
    cpSync(join(ROOT, name), join(folder, "node_modules/reactor-di", name), { recursive: true });
  }
  writeFiles(folder, files);
  return folder;
}

/** Each of the names `mark1`, `mark2` and so on must be on the same line in both texts. */
export function expectMarksInPlace(code, source) {
  const marksOf = (text) =>
    text
      .split("\n")
      .flatMap((line, index) => (line.match(/mark\d+/g) ?? []).map((mark) => `${mark}:${index}`));
  expect(marksOf(source)).to.not.have.lengthOf(0);
  expect(marksOf(code), code).to.deep.equal(marksOf(source));
}
