import { inspect } from "node:util";
import { ReactorDiError } from "../../runtime/error.js";
import type { SourceMap } from "./compilers/compiler.js";
import { lineForLineMap } from "./lines/maps.js";
import { type Options, readOptions } from "./options.js";
import { createRewrite } from "./rewrite.js";

/** The options of {@link transform}. */
export interface TransformOptions extends Options {
  /**
   * Leaves your code on the lines where you wrote it, for a tool that takes no source map. Columns may move.
   *
   * @example
   * ```ts
   * import { transform } from "reactor-di/transform";
   *
   * const source = `import { component } from "reactor-di";\n@component class Car { declare wheels: number; }\nrun();`;
   * console.log(transform(source, "car.ts", { keepLines: true }).code.split("\n")[2].trim()); // => run();
   * ```
   * @throws `INVALID_OPTION` if it is not a boolean.
   */
  readonly keepLines?: boolean | undefined;
}

/** What {@link transform} returns. */
export interface TransformResult {
  /** The compiled code, or the source itself if it has none of our decorators. */
  code: string;
  /** The source map from `code` to the source. */
  map: SourceMap;
}

/**
 * Compiles the decorators of reactor-di away. Types, JSX and other decorators stay, for the tool that runs next.
 *
 * @param filename Its extension selects the syntax. The file itself is not read.
 * @example
 * ```ts
 * import { transform } from "reactor-di/transform";
 *
 * const source = `import { component } from "reactor-di"; @component class Car { declare wheels: number; }`;
 * console.log(transform(source, "car.ts").code.includes("get wheels()")); // => true
 * ```
 * @throws `INVALID_ARGUMENT` or `INVALID_OPTION` for a wrong argument, `NO_COMPILER` if neither `@swc/core` nor
 *   `@babel/core` is usable, `NOT_COMPILED` at a decorator that would be left in the output, and the compiler's
 *   error for a mistake in a decorated file.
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
