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

export const AS_NODE: Search = { prefersSource: false, suffixes: [""] };

/** What `tsc` tries in place of each extension, in its order, but for declarations: they cannot run. */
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
export function findNamed(path: string, search: Search): string | undefined {
  const [, stem, declared, plain] = /^(.*?)\.(?:d\.([cm]?ts)|([cm]?[jt]s|[jt]sx))$/s.exec(path) ?? [];
  if (stem === undefined) return isFile(path) ? path : undefined;
  if (!search.prefersSource && !declared && isFile(path)) return path;
  return firstOf(stem, REPLACEMENTS[declared ?? plain!]!, search);
}

/** The same, where an import may also leave out the extension, or name a folder. */
export function findFile(path: string, search: Search): string | undefined {
  if (/[\\/]$/.test(path)) return findInFolder(path, search);
  return findWithoutFolder(path, search) ?? findInFolder(path, search);
}

function findWithoutFolder(path: string, search: Search): string | undefined {
  // `./a.css` is `a.css.ts` to `tsc`, if there is one.
  const isScript = /\.(?:[cm]?[jt]s|[jt]sx|json)$/.test(path);
  const named = findNamed(path, search);
  return search.prefersSource && !isScript
    ? (complete(path, search) ?? named)
    : (named ?? complete(path, search));
}

function findInFolder(folder: string, search: Search): string | undefined {
  const { main, types } = manifestIn(resolve(folder)) ?? {};
  for (const entry of [main, types]) {
    if (typeof entry !== "string") continue;
    const path = resolve(folder, entry);
    const found = findWithoutFolder(path, search) ?? complete(join(path, "index"), search);
    if (found) return found;
  }
  return complete(join(folder, "index"), search);
}

function complete(stem: string, search: Search): string | undefined {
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
