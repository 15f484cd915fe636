import { chooseCompiler } from "./compilers/choose.js";
import type { Input, Output } from "./compilers/compiler.js";
import { rewriteComponent } from "./components/rewrite.js";
import { compileIfNeeded } from "./detect/index.js";
import { candidatePattern } from "./detect/patterns.js";
import { isComponent, isScript } from "./files.js";
import { keepLines } from "./lines/layout.js";
import { lineForLineMap } from "./lines/maps.js";
import type { Options } from "./options.js";

/** Compiles the decorators of reactor-di away and keeps all other syntax. `undefined` means "unchanged". */
export type Rewrite = (input: Input) => Output | undefined;

/**
 * The transform that every build tool's plugin calls. No compiler is loaded until a file needs one.
 * @param keepsLines For a tool that drops the source map: the user's code then stays on its lines.
 */
export function createRewrite(options: Options, keepsLines = false): Rewrite {
  const candidate = candidatePattern(options);
  return (input) => {
    const { code, filename } = input;
    if (!candidate.test(code)) return undefined;
    const compile = (script: Input): Output | undefined =>
      compileIfNeeded(script, options, () =>
        chooseCompiler(options, filename).rewrite(script, options.importSources ?? []),
      );
    const compileInPlace = (script: Input): string | undefined => {
      const output = compile(script);
      return output && keepLines(script, output);
    };

    let inPlace: string | undefined;
    if (isComponent(filename)) inPlace = rewriteComponent(input, compileInPlace);
    else if (!isScript(filename)) return undefined;
    else if (keepsLines) inPlace = compileInPlace(input);
    else return compile(input);
    return inPlace === undefined ? undefined : { code: inPlace, map: lineForLineMap(input, inPlace) };
  };
}
