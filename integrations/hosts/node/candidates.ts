import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { isDeclaration } from "../files.js";
import { manifestIn } from "./manifests.js";

/** How to choose among the files that one path may mean. */
export interface Search {
  /** `tsc` takes `a.ts` before `a.js`, and Node does the reverse. */
  readonly prefersSource: boolean;
  /** The `moduleSuffixes` of `tsconfig.json`. */
  readonly suffixes: readonly string[];
}

export const NODE_SEARCH: Search = { prefersSource: false, suffixes: [""] };

/** What `tsc` tries in place of each extension, in its order, without declaration files, which cannot run. */
const REPLACEMENTS: Readonly<Record<string, readonly string[]>> = {
  "": [".ts", ".tsx", ".js", ".jsx"],
  js: [".ts", ".tsx", ".js", ".jsx"],
  ts: [".ts", ".tsx", ".js", ".jsx"],
  jsx: [".tsx", ".ts", ".jsx", ".js"],
  tsx: [".tsx", ".ts", ".jsx", ".js"],
  mjs: [".mts", ".mjs"],
  mts: [".mts", ".mjs"],
  cjs: [".cts", ".cjs"],
  cts: [".cts", ".cjs"],
};

/** The file that a path names, or another form of it: `a.ts` for `a.js`, and `a.js` for `a.d.ts`. */
export function findExactOrSource(path: string, search: Search): string | undefined {
  const [, stem, declared, plain] = /^(.*?)\.(?:d\.([cm]?ts)|([cm]?[jt]s|[jt]sx))$/s.exec(path) ?? [];
  if (stem === undefined) return isFile(path) ? path : undefined;
  if (!search.prefersSource && !declared && isFile(path)) return path;
  return firstOf(stem, REPLACEMENTS[declared ?? plain!]!, search);
}

/** Like {@link findExactOrSource}, but the path may also lack its extension or name a folder. */
export function findFile(path: string, search: Search): string | undefined {
  if (/[\\/]$/.test(path)) return findInFolder(path, search);
  return findAsFile(path, search) ?? findInFolder(path, search);
}

function findAsFile(path: string, search: Search): string | undefined {
  // `./a.css` is `a.css.ts` to `tsc`, if there is one.
  const isScript = /\.(?:[cm]?[jt]s|[jt]sx|json)$/.test(path);
  const named = findExactOrSource(path, search);
  return search.prefersSource && !isScript
    ? (findWithExtension(path, search) ?? named)
    : (named ?? findWithExtension(path, search));
}

function findInFolder(folder: string, search: Search): string | undefined {
  const { main, types } = manifestIn(resolve(folder)) ?? {};
  for (const entry of [main, types]) {
    if (typeof entry !== "string") continue;
    const path = resolve(folder, entry);
    const found = findAsFile(path, search) ?? findWithExtension(join(path, "index"), search);
    if (found) return found;
  }
  return findWithExtension(join(folder, "index"), search);
}

function findWithExtension(stem: string, search: Search): string | undefined {
  const extensions = REPLACEMENTS[""]!;
  return firstOf(stem, search.prefersSource ? extensions : [".js", ".json", ".node", ...extensions], search);
}

function firstOf(stem: string, extensions: readonly string[], { suffixes }: Search): string | undefined {
  return extensions
    .flatMap((extension) => suffixes.map((suffix) => stem + suffix + extension))
    .find((path) => !isDeclaration(path) && isFile(path));
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
