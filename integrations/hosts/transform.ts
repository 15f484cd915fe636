import { chooseCompiler } from "./compilers/choose.js";
import type { Input, Output } from "./compilers/compiler.js";
import { isSource } from "./files.js";
import { mentionPattern, type Options } from "./options.js";

/** Compiles the decorators of reactor-di away and keeps all other syntax. `undefined` means "unchanged". */
export type Transform = (input: Input) => Output | undefined;

/** The transform behind every host. No compiler is even loaded until a file needs one. */
export function createTransform(options: Options): Transform {
  const mention = mentionPattern(options);
  return (input) =>
    mention.test(input.code) && isSource(input.filename)
      ? chooseCompiler(options, input.filename).rewrite(input, options.importSources ?? [])
      : undefined;
}
