import { chooseCompiler } from "../compilers/choose.js";
import type { Lowering } from "../compilers/compiler.js";
import { isSource, isTypeScript, readIfPresent } from "../files.js";
import { withInlineMap } from "../lines/maps.js";
import { createRewrite } from "../rewrite.js";
import { IS_DENO } from "./engine.js";
import { formatOf, optionsOf } from "./manifests.js";
import { loweringOf } from "./tsconfig.js";

export interface Compiled {
  readonly source: string;
  readonly format: Lowering["format"];
}

/**
 * The JavaScript to run for a file, or `undefined` if it runs as it is.
 * Node's own type stripping is never used: Node 20 lacks it, and it refuses parameter properties.
 */
export function compileFile(filename: string): Compiled | undefined {
  const isPlain = !isTypeScript(filename) && !filename.endsWith(".jsx");
  // CommonJS in JavaScript can hold no import, so there is nothing in it for the plugin.
  if (isPlain && !(isSource(filename) && formatOf(filename) === "module")) return undefined;
  const options = optionsOf(filename);
  const code = readIfPresent(filename);
  if (code === undefined) return undefined;
  const rewritten = createRewrite(options)({ code, filename });
  if (!rewritten && (isPlain || IS_DENO)) return undefined;
  const format = formatOf(filename);
  const output = chooseCompiler(options, filename).lower(
    { code, ...rewritten, filename },
    loweringOf(filename, format),
  );
  return { source: withInlineMap(output), format };
}
