import type { SourceMap } from "./compilers/compiler.js";
import { readOptions } from "./options.js";
import { createRewrite } from "./rewrite.js";

/** The part of the loader interface that webpack, Rspack and Turbopack share. */
interface LoaderContext {
  readonly resourcePath: string;
  getOptions(): unknown;
  callback(error: null, code: string, map?: SourceMap | string, meta?: unknown): void;
}

/** The loader for webpack and Rspack. It keeps the types, so it runs before the loader that strips them. */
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
    // Parsed only if a compiler asks.
    get map() {
      return typeof map === "string" ? (JSON.parse(map) as SourceMap) : map;
    },
  });
  // `meta` may hold a syntax tree of the old code.
  if (output) this.callback(null, output.code, output.map);
  else this.callback(null, code, map, meta);
}
