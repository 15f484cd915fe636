import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

/**
 * The licences of the installed packages that hold these files, as one text.
 * @param {readonly string[]} files
 * @returns {string}
 */
export function licencesOf(files) {
  const folders = files.flatMap((file) => /^.*node_modules.(?:@[^\\/]+.)?[^\\/]+/.exec(file) ?? []);
  // A published file may have the dependencies of its package inside it already.
  const all = [...new Set(folders)].flatMap((folder) => [folder, ...dependenciesOf(folder)]);
  return [...new Set(all.map(licenceOf))].toSorted().join(`\n${"-".repeat(80)}\n\n`);
}

/**
 * @param {string} folder
 * @returns {{ name: string, version: string, dependencies?: object }}
 */
function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function dependenciesOf(folder) {
  const { resolve } = createRequire(join(folder, "package.json"));
  return Object.keys(manifestOf(folder).dependencies ?? {}).flatMap(
    (name) => (resolve.paths(name) ?? []).map((parent) => join(parent, name)).find(existsSync) ?? [],
  );
}

/**
 * @param {string} folder
 * @returns {string}
 */
function licenceOf(folder) {
  const { name, version } = manifestOf(folder);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file to ship. Make it a dependency.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return `${name} ${version}\n\n${texts.join("\n\n")}\n`;
}
