import { chooseCompiler } from "./compilers/choose.js";
import type { Input, Output } from "./compilers/compiler.js";
import { rewriteComponent } from "./components/rewrite.js";
import { isComponent, isSource } from "./files.js";
import { keepLines } from "./lines/layout.js";
import { lineForLineMap } from "./lines/maps.js";
import { mentionPattern, type Options } from "./options.js";

/** Compiles the decorators of reactor-di away and keeps all other syntax. `undefined` means "unchanged". */
export type Rewrite = (input: Input) => Output | undefined;

/**
 * The transform behind every host. No compiler is even loaded until a file needs one.
 * @param keepsLines For a host that drops the source map: the user's code then stays on its lines.
 */
export function createRewrite(options: Options, keepsLines = false): Rewrite {
  const mention = mentionPattern(options);
  return (input) => {
    const { code, filename } = input;
    if (!mention.test(code)) return undefined;
    const compile = (script: Input): Output =>
      chooseCompiler(options, filename).rewrite(script, options.importSources ?? []);
    const compileInPlace = (script: Input): string | undefined =>
      mention.test(script.code) ? keepLines(script, compile(script)) : undefined;

    let inPlace: string | undefined;
    if (isComponent(filename)) inPlace = rewriteComponent(input, compileInPlace);
    else if (!isSource(filename)) return undefined;
    else if (keepsLines) inPlace = compileInPlace(input);
    else return compile(input);
    return inPlace === undefined ? undefined : { code: inPlace, map: lineForLineMap(input, inPlace) };
  };
}
