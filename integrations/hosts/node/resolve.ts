import { existsSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { resolveExports, resolveImports } from "resolve-pkg-maps";
import { isInstalled, isTypeScript } from "../files.js";
import { NODE_SEARCH, findFile, findExactOrSource, type Search } from "./candidates.js";
import { type Manifest, manifestIn, manifestOf } from "./manifests.js";
import { type Tsconfig, tsconfigOf } from "./tsconfig.js";

interface Request extends Search {
  readonly importer: string;
  readonly conditions: readonly string[];
  /** `undefined` for JavaScript that `tsc` does not compile. */
  readonly tsconfig: Tsconfig | undefined;
}

/**
 * The file that `tsc` means by an import, or the JavaScript behind it if that is a declaration.
 * `undefined` leaves the import to Node. Links are not followed: Node does that, unless it is told not to.
 */
export function findSource(
  specifier: string,
  importer: string,
  conditions: readonly string[],
): string | undefined {
  const isInstalledJavaScript = !isTypeScript(importer) && isInstalled(importer);
  const tsconfig = isInstalledJavaScript ? undefined : tsconfigOf(importer);
  if (tsconfig && (isTypeScript(importer) || tsconfig.options.allowJs)) {
    const { customConditions = [], moduleSuffixes: suffixes = [""] } = tsconfig.options;
    // An installed package may ship its sources beside what it built from them.
    const prefersSource = !isInstalled(importer);
    return find(specifier, {
      importer,
      tsconfig,
      prefersSource,
      suffixes,
      conditions: [...conditions, ...customConditions],
    });
  }
  // Plain JavaScript resolves as in Node, except that it also finds TypeScript files.
  if (isInstalledJavaScript && !isAbsolute(specifier) && !isRelative(specifier)) return undefined;
  const found = find(specifier, { ...NODE_SEARCH, importer, conditions, tsconfig: undefined });
  return found !== undefined && isTypeScript(found) ? found : undefined;
}

/** The file for a path that was worked out at run time, such as a worker's. A file that exists is taken as it is. */
export function findAbsolute(path: string): string | undefined {
  return findFile(path, NODE_SEARCH);
}

export const isRelative = (specifier: string): boolean => /^\.\.?(?:[\\/]|$)/.test(specifier);

function find(specifier: string, request: Request): string | undefined {
  // To `tsc`, a backslash divides folders on every system.
  const name = specifier.replaceAll("\\", "/");
  const inFolder = /(?:^|\/)\.{0,2}$/.test(name) ? sep : "";
  const first = (paths: readonly string[]): string | undefined =>
    firstResult(paths, (path) => findFile(resolve(path) + inFolder, request));

  if (isRelative(name))
    return first(withRootDirs(resolve(dirname(request.importer), name), request.tsconfig));
  // The declarations of Node's own modules outrank a file that a wildcard or `baseUrl` happens to match.
  if (isBuiltin(name) && !Object.hasOwn(request.tsconfig?.options.paths ?? {}, name)) return undefined;
  const aliased = first(request.tsconfig?.aliasesOf(name) ?? []);
  if (aliased) return aliased;
  if (isAbsolute(specifier)) return findAbsolute(specifier);
  return name.startsWith("#") ? findInImportsField(name, request) : findInPackage(name, request);
}

/** A path, and then the same place in each of the other `rootDirs`. */
function withRootDirs(path: string, tsconfig: Tsconfig | undefined): string[] {
  const roots = tsconfig?.options.rootDirs?.map((root) => resolve(tsconfig.folder, root)) ?? [];
  const [own] = roots.filter((root) => isInside(root, path)).toSorted((a, b) => b.length - a.length);
  return own === undefined ? [path] : [path, ...roots.map((root) => join(root, relative(own, path)))];
}

/** Follows the `imports` of the importer's package. */
function findInImportsField(name: string, request: Request): string | undefined {
  const manifest = manifestOf(request.importer);
  const imports = manifest?.imports;
  return imports
    ? findFirstTarget(manifest, (given) => resolveImports(imports, name, given), request)
    : undefined;
}

function findInPackage(specifier: string, request: Request): string | undefined {
  const [, name, subpath = ""] = /^((?:@[^/]+\/)?[^/:]+)(?:\/(.*))?$/s.exec(specifier) ?? [];
  if (name === undefined) return undefined;
  const own = manifestOf(request.importer);
  const folder =
    own?.name === name && own.exports ? own.folder : packageFolder(name, dirname(request.importer));
  if (folder === undefined) return undefined;
  const manifest = manifestIn(folder);
  const exports = manifest?.exports;
  if (isInstalled(realpathSync(folder))) {
    // An installed package is built already. Only `lodash/get` and the like need help, and only in an ES module.
    return subpath && !exports ? findFile(join(folder, subpath), NODE_SEARCH) : undefined;
  }
  if (exports) return findFirstTarget(manifest, (given) => resolveExports(exports, subpath, given), request);
  return findFile(join(folder, subpath || sep), request);
}

function packageFolder(name: string, from: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : packageFolder(name, dirname(from));
}

/** The first target of `imports` or `exports` that exists. `types` counts last, for a package that is not built. */
function findFirstTarget(
  { folder }: Manifest,
  targetsFor: (conditions: readonly string[]) => string[],
  request: Request,
): string | undefined {
  return firstResult([request.conditions, [...request.conditions, "types"]], (conditions) => {
    let targets: string[];
    try {
      targets = targetsFor(conditions);
    } catch {
      // Node has the better message.
      return undefined;
    }
    return firstResult(targets, (target) => {
      if (!target.startsWith("./")) return findInPackage(target, request);
      // Node and `tsc` both refuse these, so that what a `*` matched cannot lead to a file that is not exported.
      if (/\/(?:\.\.?|node_modules)(?:\/|$)/.test(target)) return undefined;
      const path = join(folder, target);
      return firstResult([...inputsOf(path, request.tsconfig), path], (file) =>
        findExactOrSource(file, request),
      );
    });
  });
}

/** A package's maps name what `tsc` writes to `outDir`. Inside the project, they resolve to the source files. */
function inputsOf(output: string, tsconfig: Tsconfig | undefined): string[] {
  if (!tsconfig) return [];
  const { outDir, declarationDir, rootDir = "." } = tsconfig.options;
  return [outDir, declarationDir]
    .flatMap((folder) => (folder === undefined ? [] : resolve(tsconfig.folder, folder)))
    .filter((folder) => isInside(folder, output))
    .map((folder) => resolve(tsconfig.folder, rootDir, relative(folder, output)));
}

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  // On Windows, the relative path between two drives is absolute.
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

function firstResult<Item>(
  items: readonly Item[],
  attempt: (item: Item) => string | undefined,
): string | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}
