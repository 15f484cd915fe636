import type * as t from "@babel/types";
import { analyze } from "../../../babel-plugin/src/analyze/index.js";
import { PACKAGE } from "../../../babel-plugin/src/options.js";
import { validate } from "../../../babel-plugin/src/validate.js";
import type { Input, Output } from "../compilers/compiler.js";
import { parseProgram } from "../compilers/parse.js";
import { isInstalled, isSource } from "../files.js";
import type { Options } from "../options.js";
import { DECORATOR_PATTERN, importPattern } from "./patterns.js";
import { findUncompiled } from "./uncompiled.js";

/**
 * Compiles a script only if the plugin has anything to compile or to report in it. Any other script must reach
 * the build tool as it is, because printing it again would change the tool's output, source maps and errors.
 * @throws `NOT_COMPILED` if the script uses one of our decorators in a way that the plugin cannot compile.
 */
export function compileIfNeeded(input: Input, options: Options, compile: () => Output): Output | undefined {
  const { code, filename } = input;
  const canCompile = isSource(filename) && importPattern(options).test(code);
  const looksDecorated = canCompile && DECORATOR_PATTERN.test(code);
  let output: Output | undefined;
  if (looksDecorated) {
    // Parsing costs more than SWC takes to compile. If compiling removes the decorators, they were ours.
    try {
      output = compile();
      if (!DECORATOR_PATTERN.test(output.code)) return output;
    } catch {
      // It is thrown again below if the script does need the plugin.
    }
  }
  const program = assertCompilable(input, options);
  if (!canCompile) return undefined;
  const isNeeded = (program && ifReadable(() => hasWork(program, options))) ?? looksDecorated;
  return isNeeded ? (output ?? compile()) : undefined;
}

/**
 * Checks that none of our decorators would be left in a script.
 * @returns The syntax tree, unless the text rules out any decorator or cannot be parsed.
 * @throws `NOT_COMPILED`, with the place and the remedy.
 */
export function assertCompilable(input: Input, options: Options): t.Program | undefined {
  const { code, filename } = input;
  const mayHaveDecorators =
    importPattern(options).test(code) || (!isInstalled(filename) && DECORATOR_PATTERN.test(code));
  if (!mayHaveDecorators) return undefined;
  return ifReadable(() => {
    const program = parseProgram(code, filename);
    const error = findUncompiled(program, input, sourcesOf(options));
    if (error) throw error;
    return program;
  });
}

/** `undefined` for a script that has a syntax error or is nested too deeply. Its next reader has the better message. */
function ifReadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

const sourcesOf = ({ importSources = [] }: Options): string[] => [PACKAGE, ...importSources];

function hasWork(program: t.Program, options: Options): boolean {
  const file = analyze(program, { importSources: sourcesOf(options) });
  const isDecorated = file.classes
    .flatMap((type) => [type, ...type.members])
    .some(({ decorators }) => decorators.length > 0);
  // A misplaced marker is an error even in a file without decorators.
  return isDecorated || validate(file).length > 0;
}
