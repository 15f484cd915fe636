import type * as Parser from "@babel/parser";

// This file is CommonJS in both builds of the package, so that it can use `__dirname` and `require` in both.

/** The path of an installed file, as seen from reactor-di or else from the working folder. */
export function locate(specifier: string): string | undefined {
  try {
    return require.resolve(specifier, { paths: [__dirname, process.cwd()] });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** Loads a file that {@link locate} found. */
export function load<T>(path: string): T {
  return require(path) as T;
}

/** Loads Babel's parser on demand, because it is large and some builds never need it. */
export function loadParser(): typeof Parser {
  return require("@babel/parser") as typeof Parser;
}

/** The root of the reactor-di package, four folders up from `dist/<format>/integrations/hosts`. */
export const PACKAGE_ROOT: string = `${__dirname}/../../../..`;
