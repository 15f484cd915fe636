import { statSync } from "node:fs";
import { join } from "node:path";
import type { API } from "typescript/sync";
import { Failure } from "../failure.js";
import { findUp, normalPath, shownPath } from "../paths.js";
import { hasOldDefaults, type TypeScript } from "./typescript.js";
import { upgradeOf } from "./upgrade.js";

export const CONFIG_NAME = "tsconfig.json";

/**
 * The error codes for options and values that TypeScript 7 does not know. They are ignored, because the project's
 * older `tsc` may know them.
 */
const UNKNOWN_OPTION: readonly number[] = [5023, 5025, 5078, 5079, 6046];

export interface Config {
  readonly path: string;
  readonly fileNames: readonly string[];
  readonly references: readonly string[];
  readonly isComposite: boolean;
  /**
   * True if it is checked as a program of its own. Otherwise only the files that another program imports are
   * checked.
   */
  readonly isProgram: boolean;
  /** An in-memory tsconfig that extends this one with upgraded options. TypeScript opens it instead. */
  readonly wrapper: { readonly path: string; readonly text: string };
}

/** The file that `--project` names, or the nearest one, as `tsc` finds it. */
export function findConfig(given: string | undefined): string {
  if (given === undefined) {
    const found = findUp(process.cwd(), CONFIG_NAME);
    if (found) return found;
    throw new Failure(
      `There is no ${CONFIG_NAME} in this folder or above it. Create one with "npx tsc --init", or name one with --project.`,
    );
  }
  const file = fileFor(given);
  if (isFile(file)) return file;
  throw new Failure(
    `${shownPath(file)} does not exist. Give --project a ${CONFIG_NAME}, or a folder that has one.`,
  );
}

/** Reads a configuration and all that it refers to. If it has only `references`, each of those is a program. */
export function readConfigs(ts: TypeScript, api: API, root: string): Config[] {
  const configs = new Map<string, Config>();
  const visit = (path: string, isWanted: boolean): void => {
    const known = configs.get(path);
    if (known && (known.isProgram || !isWanted || known.fileNames.length === 0)) return;
    const config = known ?? readConfig(ts, api, path);
    const isProgram = isWanted && config.fileNames.length > 0;
    configs.set(path, { ...config, isProgram });
    for (const reference of config.references) visit(reference, isWanted && !isProgram);
  };
  visit(root, true);
  const all = [...configs.values()];
  if (all.some(({ isProgram }) => isProgram)) return all;
  throw new Failure(
    `${shownPath(root)} has no files, and its "references" lead to no project that has any. List some in "include", or correct "references".`,
  );
}

function readConfig(ts: TypeScript, api: API, path: string): Config {
  if (!isFile(path)) throw new Failure(`${shownPath(path)} does not exist. Correct the path that names it.`);
  const { errors, fileNames, options, projectReferences = [] } = api.parseConfigFile(path);
  const problems = errors.flatMap(({ code, text }) => (UNKNOWN_OPTION.includes(code) ? [] : `\n  ${text}`));
  if (problems.length > 0)
    throw new Failure(`TypeScript refuses ${shownPath(path)}. Correct it:${problems.join("")}`);
  const references = projectReferences.map((reference) => fileFor(reference.path));
  if (fileNames.length === 0 && references.length === 0)
    throw new Failure(`${shownPath(path)} has no files. List some in "include".`);
  const text = JSON.stringify({
    extends: path,
    compilerOptions: upgradeOf(options, hasOldDefaults(path), ts),
    references: references.map((reference) => ({ path: wrapperPathOf(reference) })),
  });
  const wrapper = { path: wrapperPathOf(path), text };
  return { path, fileNames, references, isComposite: !!options.composite, isProgram: false, wrapper };
}

const wrapperPathOf = (path: string): string => `${path}.reactor-di.json`;

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile();

function fileFor(path: string): string {
  return normalPath(
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, CONFIG_NAME) : path,
  );
}
