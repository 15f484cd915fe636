import type * as Parser from "@babel/parser";

// CommonJS in both builds of the package, because only CommonJS knows its own place in both.

/** The path of an installed file, as seen from reactor-di or else from the working folder. */
export function locate(specifier: string): string | undefined {
  try {
    return require.resolve(specifier, { paths: [__dirname, process.cwd()] });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** Evaluates a file that {@link locate} found, no sooner than it is needed. */
export function load<T>(path: string): T {
  return require(path) as T;
}

/** Babel's parser, which is large, and which most builds never need. */
export function loadParser(): typeof Parser {
  return require("@babel/parser") as typeof Parser;
}

/** The root of the reactor-di package, four folders up from `dist/<format>/integrations/hosts`. */
export const PACKAGE_ROOT: string = `${__dirname}/../../../..`;
