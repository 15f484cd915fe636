import { inspect } from "node:util";
import { ReactorDiError } from "../../runtime/error.js";
import type { SourceMap } from "./compilers/compiler.js";
import { lineForLineMap } from "./lines/maps.js";
import { type Options, readOptions } from "./options.js";
import { createRewrite } from "./rewrite.js";

export interface TransformOptions extends Options {
  /** Leaves your code on the lines where you wrote it, for a tool that takes no source map. */
  readonly keepLines?: boolean | undefined;
}

export interface TransformResult {
  code: string;
  map: SourceMap;
}

/**
 * Compiles the decorators of reactor-di away. Types, JSX and other decorators stay, for the tool that runs next.
 * @param filename Its extension tells the syntax. The file is not read.
 */
export function transform(source: string, filename: string, options: TransformOptions = {}): TransformResult {
  if (typeof source !== "string" || typeof filename !== "string" || !/\.\w+$/.test(filename)) {
    const [given, name] = [source, filename].map((value) =>
      inspect(value, { maxStringLength: 40, depth: 0 }),
    );
    throw new ReactorDiError(
      "INVALID_ARGUMENT",
      `reactor-di/transform was given ${given} and ${name}. Pass the text of a file, and then its name with the extension.`,
    );
  }
  const rewrite = createRewrite(
    readOptions(options, "reactor-di/transform", ["keepLines"]),
    options.keepLines,
  );
  const input = { code: source, filename };
  // Svelte's Vite plugin, for one, loses every line of a file that comes back without a map.
  return rewrite(input) ?? { code: source, map: lineForLineMap(input, source) };
}
