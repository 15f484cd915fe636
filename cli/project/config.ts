import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { API, ParsedCommandLine } from "typescript/sync";
import { Failure } from "../failure.js";
import { shownPath } from "../source/site.js";
import { findUp } from "./packages.js";

const NAME = "tsconfig.json";

export interface Config extends ParsedCommandLine {
  readonly path: string;
}

/** The file that `--project` names, or the nearest one, as `tsc` finds it. */
export function findConfig(given: string | undefined): string {
  if (given === undefined) {
    const found = findUp(process.cwd(), NAME);
    if (found) return found;
    throw new Failure(`There is no ${NAME} in this folder or above it. Name one with --project.`);
  }
  const path = resolve(given);
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, NAME) : path;
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
  throw new Failure(`${shownPath(file)} does not exist. Give --project a ${NAME}, or a folder that has one.`);
}

/** A configuration; or, if it has only `references`, the ones that it refers to. */
export function readConfigs(api: API, path: string, seen = new Set<string>()): Config[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const config = api.parseConfigFile(path);
  const references = config.projectReferences ?? [];
  const problems = config.errors.map(({ text }) => `\n  ${text}`).join("");
  if (problems) throw new Failure(`TypeScript refuses ${shownPath(path)}. Correct it:${problems}`);
  if (config.fileNames.length > 0) return [{ ...config, path }];
  if (references.length === 0) throw new Failure(`${shownPath(path)} has no files. List some in "include".`);
  return references.flatMap((reference) => readConfigs(api, findConfig(reference.path), seen));
}
