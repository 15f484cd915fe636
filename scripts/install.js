import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { ROOT, run, say } from "./shell.js";

/**
 * Installs the locked dependencies of a folder, unless they are there already.
 * @param {string} folder
 * @param {readonly string[]} [flags] For `npm ci`.
 */
export function install(folder, flags = []) {
  const lock = readFileSync(join(folder, "package-lock.json"), "utf8");
  const stamp = join(folder, "node_modules/.installed-lock");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  say(`installing the dependencies of ${relative(ROOT, folder) || "the project"}`);
  run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", ...flags], { cwd: folder });
  writeFileSync(stamp, lock);
}
