import type { ParserOptions } from "@babel/core";
import { isTypeScript, mayHaveJsx } from "../files.js";

type Plugins = NonNullable<ParserOptions["plugins"]>;

/**
 * Calls one of Babel's parsers with the syntax that a file may have. Neither decorator syntax covers
 * the other, and only the host knows which one the project uses, so this tries both.
 */
export function parseAnyDecorators<Tree>(filename: string, parse: (plugins: Plugins) => Tree): Tree {
  const plugins: Plugins = ["decoratorAutoAccessors", "deferredImportEvaluation"];
  if (isTypeScript(filename)) plugins.push("typescript");
  if (mayHaveJsx(filename)) plugins.push("jsx");
  try {
    return parse([...plugins, "decorators"]);
  } catch (standard) {
    try {
      return parse([...plugins, "decorators-legacy"]);
    } catch (legacy) {
      // The syntax that got further is the file's own, and its error is the real one.
      throw (legacy as { pos: number }).pos > (standard as { pos: number }).pos ? legacy : standard;
    }
  }
}
