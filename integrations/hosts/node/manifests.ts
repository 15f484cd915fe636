import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { PathConditions, PathConditionsMap } from "resolve-pkg-maps";
import { ReactorDiError } from "../../../runtime/error.js";
import type { Lowering } from "../compilers/compiler.js";
import { type Options, readOptions } from "../options.js";
import { IS_DENO } from "./engine.js";
import { memoize } from "./memoize.js";

// Reads the `package.json` files in the folders above a source file.

export interface Manifest {
  readonly folder: string;
  readonly name?: unknown;
  readonly type?: unknown;
  readonly main?: unknown;
  readonly types?: unknown;
  readonly exports?: PathConditions | null;
  readonly imports?: PathConditionsMap | null;
  readonly "reactor-di"?: unknown;
}

export const manifestIn = memoize((folder): Manifest | undefined => {
  const path = join(folder, "package.json");
  if (!existsSync(path)) return undefined;
  try {
    return { ...JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")), folder } as Manifest;
  } catch (cause) {
    const message = `${path} cannot be read: ${(cause as Error).message}. Make it valid JSON.`;
    throw new ReactorDiError("INVALID_OPTION", message, { cause });
  }
});

/** The manifests in a folder and above it, nearest first. Like Node, this does not look past a `node_modules` folder. */
const manifestsAbove: (folder: string) => readonly Manifest[] = memoize((folder) => {
  if (basename(folder) === "node_modules") return [];
  const outer = dirname(folder) === folder ? [] : manifestsAbove(dirname(folder));
  const manifest = manifestIn(folder);
  return manifest ? [manifest, ...outer] : outer;
});

/** The package that a file belongs to. */
export function manifestOf(filename: string): Manifest | undefined {
  return manifestsAbove(dirname(filename))[0];
}

/** Whether a file is an ES module or CommonJS, as `tsc` decides under `"module": "nodenext"`. */
export function formatOf(filename: string): Lowering["format"] {
  if (/\.m[jt]s$/.test(filename)) return "module";
  if (/\.c[jt]s$/.test(filename)) return "commonjs";
  const type = manifestOf(filename)?.type ?? (IS_DENO ? "module" : "commonjs");
  return type === "module" ? "module" : "commonjs";
}

/** A preload takes no arguments, so the options are read from the nearest `package.json` that has any. */
export function optionsOf(filename: string): Options {
  const manifest = manifestsAbove(dirname(filename)).find((candidate) => "reactor-di" in candidate);
  if (!manifest) return {};
  return readOptions(manifest["reactor-di"], `"reactor-di" in ${join(manifest.folder, "package.json")}`);
}
