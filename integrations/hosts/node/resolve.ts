import { realpathSync, statSync } from "node:fs";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { isTypeScript } from "../files.js";
import { aliasesOf } from "./project.js";

/** The sources that `tsc` would compile to each extension. */
const SOURCES: Readonly<Record<string, readonly string[]>> = {
  ".js": [".ts", ".tsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};

/**
 * The file that `tsc` means by an import where Node would find none: `./a.js` or `./a` for `a.ts`,
 * or one of the `paths` of `tsconfig.json`. `undefined` leaves the import to Node.
 */
export function findSource(specifier: string, importer: string): string | undefined {
  const fromTypeScript = isTypeScript(importer);
  if (/^\.\.?(?:\/|$)/.test(specifier) || isAbsolute(specifier)) {
    const path = resolve(dirname(importer), specifier);
    if (isFile(path)) return undefined;
    return firstFile(fromTypeScript ? completionsOf(path) : sourcesOf(path));
  }
  if (!fromTypeScript) return undefined;
  return firstFile(aliasesOf(specifier, importer).flatMap((path) => [path, ...completionsOf(path)]));
}

function sourcesOf(path: string): string[] {
  const extension = extname(path);
  return (SOURCES[extension] ?? []).map((source) => path.slice(0, -extension.length) + source);
}

function completionsOf(path: string): string[] {
  const completed = [path, join(path, "index")].flatMap((stem) => [
    `${stem}.ts`,
    `${stem}.tsx`,
    `${stem}.js`,
  ]);
  return [...sourcesOf(path), ...completed];
}

function firstFile(paths: readonly string[]): string | undefined {
  const found = paths.find(isFile);
  return found && realpathSync(found);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
