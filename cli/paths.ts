import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

/** An absolute path as TypeScript writes it, with forward slashes on every system. */
export function normalPath(path: string): string {
  return resolve(path).replaceAll(sep, "/");
}

/** A path from the working folder, written the same way on every system. */
export function shownPath(path: string): string {
  return relative(process.cwd(), path).replaceAll(sep, "/");
}

/** The nearest file of a name, in a folder or above it. */
export function findUp(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  if (existsSync(path)) return normalPath(path);
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name);
}

export const isCode = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);

export const isDeclarationFile = (path: string): boolean => /\.d\.([^./]+\.)?[cm]?ts$/.test(path);

export const isInstalled = (path: string): boolean => path.includes("/node_modules/");

/** Whether a file is source code that the user may edit. */
export const isOwnCode = (path: string): boolean =>
  isCode(path) && !isInstalled(path) && !isDeclarationFile(path);

/** Whether a declaration file describes the language, the DOM or Node. */
export const isPlatformFile = (path: string): boolean => /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//.test(path);
