import { readFileSync } from "node:fs";
import { chooseCompiler } from "../compilers/choose.js";
import type { Output } from "../compilers/compiler.js";
import { isSource, isTypeScript } from "../files.js";
import { createTransform } from "../transform.js";
import { formatOf, loweringOf, optionsOf } from "./project.js";

/**
 * The JavaScript to run for a file, or `undefined` if it runs as it is.
 * Node's own type stripping is never used: Node 20 lacks it, and it refuses parameter properties.
 */
export function compileFile(filename: string): string | undefined {
  const hasTypes = isTypeScript(filename);
  // CommonJS in JavaScript can hold no import, so there is nothing in it for the plugin.
  if (!hasTypes && !(isSource(filename) && formatOf(filename) === "module")) return undefined;
  const options = optionsOf(filename);
  const code = readFileSync(filename, "utf8");
  const rewritten = createTransform(options)({ code, filename });
  if (!hasTypes) return rewritten && withInlineMap(rewritten);
  const input = { code, ...rewritten, filename };
  return withInlineMap(chooseCompiler(options, filename).lower(input, loweringOf(filename)));
}

function withInlineMap({ code, map }: Output): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
