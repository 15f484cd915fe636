import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../../scripts/shell.js";
import { scratchFolder, writeFiles } from "./project.js";

export const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  target: "es2022",
  lib: ["esnext", "dom"],
  module: "preserve",
  moduleDetection: "force",
  jsx: "preserve",
  types: ["node"],
  typeRoots: [join(ROOT, "node_modules/@types")],
  skipLibCheck: true,
};

/** What `tsc` has to say about some files; nothing if they are sound. */
export function typeErrors(files, options = {}) {
  const folder = scratchFolder();
  writeFiles(folder, {
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...options }, files }),
  });
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, "--project", folder], {
    cwd: ROOT,
    encoding: "utf8",
  });
  return status === 0 ? "" : `tsc failed:\n${stdout}${stderr}`;
}
