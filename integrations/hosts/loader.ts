import type { SourceMap } from "./compilers/compiler.js";
import { readOptions } from "./options.js";
import { createRewrite } from "./rewrite.js";

/** The part of the loader interface that webpack, Rspack and Turbopack share. */
interface LoaderContext {
  readonly resourcePath: string;
  getOptions(): unknown;
  callback(error: null, code: string, map?: SourceMap | string, meta?: unknown): void;
}

/**
 * The loader for webpack and Rspack. It needs the types and leaves them in, so it must run before the loader
 * that removes them.
 *
 * @example
 * ```js
 * // webpack.config.js
 * export default {
 *   module: {
 *     rules: [
 *       { test: /\.tsx?$/, enforce: "pre", loader: "reactor-di/loader" },
 *       { test: /\.tsx?$/, loader: "swc-loader" },
 *     ],
 *   },
 * };
 * ```
 * @throws `INVALID_OPTION` if an option is unknown or has a wrong value. The build fails with `NO_COMPILER` if
 *   neither `@swc/core` nor `@babel/core` is usable, and with `NOT_COMPILED` at a decorator that would be left
 *   in the output.
 */
export default function reactorDiLoader(
  this: LoaderContext,
  code: string,
  map?: SourceMap | string,
  meta?: unknown,
): void {
  const rewrite = createRewrite(readOptions(this.getOptions(), "reactor-di/loader"));
  const output = rewrite({
    code,
    filename: this.resourcePath,
    // The map is parsed only if a compiler asks for it.
    get map() {
      return typeof map === "string" ? (JSON.parse(map) as SourceMap) : map;
    },
  });
  // `meta` may hold a syntax tree of the old code, so it is dropped if the code changes.
  if (output) this.callback(null, output.code, output.map);
  else this.callback(null, code, map, meta);
}
