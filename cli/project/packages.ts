import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKAGE } from "../../babel-plugin/src/options.js";

interface Manifest {
  readonly name?: string;
  readonly exports?: unknown;
  readonly types?: string;
  readonly typings?: string;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
}

/** The nearest file of a name, in a folder or above it. */
export function findUp(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name);
}

function readManifest(path: string | undefined): Manifest {
  try {
    return path ? (JSON.parse(readFileSync(path, "utf8")) as Manifest) : {};
  } catch {
    return {};
  }
}

/** Whether the package that holds a file offers code to others. `npm init` writes `main` for anyone. */
export function isInLibrary(file: string): boolean {
  const manifest = readManifest(findUp(dirname(file), "package.json"));
  return (manifest.exports ?? manifest.types ?? manifest.typings) !== undefined;
}

/** Whether a declaration file belongs to an installed copy of reactor-di. */
export function isOurDeclaration(file: string): boolean {
  const root = /^(.*)\/dist\/(?:esm|cjs)\//.exec(file)?.[1];
  return root !== undefined && readManifest(join(root, "package.json")).name === PACKAGE;
}

/** Whether a declaration file may describe compiled classes. Those of an installed package that never names us cannot. */
export function mayUseUs(file: string): boolean {
  const root = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0];
  const { dependencies, peerDependencies } = readManifest(root && join(root, "package.json"));
  return root === undefined || PACKAGE in { ...dependencies, ...peerDependencies };
}
