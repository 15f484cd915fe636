import { execFile } from "node:child_process";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { scratchFolder, writeFiles } from "../../spec/runner/project.js";
import { COMPILER_OPTIONS } from "../../spec/runner/types.js";

export const BIN = join(ROOT, "dist/esm/cli/main.js");

export const DI = `import { build, cached, CachingStrategy, component, create, createScope, lawOfDemeter, module, override, start } from "reactor-di";
import type { Current, Eager, Local, Lookup, Make, Transient } from "reactor-di";`;

export const about = (findings, text) => findings.find(({ message }) => message.includes(text));

/** Runs the command. Gives its exit code and what it printed. */
export function run(cwd, args, bin = BIN) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [bin, ...args],
      { cwd, timeout: 100_000, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** A folder with an application made of some files. */
export function project(files, compilerOptions = {}) {
  const folder = scratchFolder();
  const options = { ...COMPILER_OPTIONS, lib: ["esnext"], types: [], ...compilerOptions };
  writeFiles(folder, {
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions: options }),
    ...files,
  });
  return folder;
}

/** What `check --json` prints in a folder. */
export async function reportOn(folder, ...args) {
  const { status, stdout, stderr } = await run(folder, ["check", "--json", ...args]);
  expect(stderr).to.equal("");
  const report = JSON.parse(stdout);
  expect(status).to.equal(report.errors > 0 ? 1 : 0);
  return report;
}

export const findingsIn = async (folder, ...args) => (await reportOn(folder, ...args)).findings;

/**
 * Checks some files, whose lines say what is to be found on them: `// error MISSING`. Nothing else may be.
 * Gives the findings.
 */
export const expectMarked = (files, compilerOptions) =>
  expectMarkedIn(project(files, compilerOptions), files);

/** The same, in a folder that has those files among others. */
export async function expectMarkedIn(folder, files, ...args) {
  const marked = Object.entries(files).flatMap(([file, text]) =>
    text
      .split("\n")
      .flatMap((line, index) =>
        [...line.matchAll(/\/\/ ((?:error|warning) [A-Z_]+)/g)].map(
          ([, mark]) => `${file}:${index + 1} ${mark}`,
        ),
      ),
  );
  const findings = await findingsIn(folder, ...args);
  const found = findings.map(({ file, line, severity, code }) => `${file}:${line} ${severity} ${code}`);
  expect(found, findings.map(({ message }) => message).join("\n")).to.have.members(marked);
  return findings;
}
