import { inspect } from "node:util";
import { readOptions as readPluginOptions } from "../../babel-plugin/src/options.js";
import { ReactorDiError } from "../../runtime/error.js";

export interface Options {
  /** Which plugin to run. By default SWC's if a compatible `@swc/core` is installed, else Babel's. */
  readonly compiler?: "swc" | "babel" | undefined;
  /** Specifiers, as they are written in imports, of files that re-export reactor-di. */
  readonly importSources?: readonly string[] | undefined;
}

/**
 * Checks what a user gave, and returns it as plain data with no `undefined`, which Turbopack needs.
 * @param place Where the options were written, for the message.
 * @param flags The further options of that place, each `true` or `false`. They are checked, but not returned.
 */
export function readOptions(given: unknown, place: string, flags: readonly string[] = []): Options {
  const refuse = (problem: string): never => {
    throw new ReactorDiError("INVALID_OPTION", `${place}: ${problem}`);
  };
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    refuse(`The options must be an object, not ${inspect(given)}. Write them like { compiler: "swc" }.`);
  }
  const { compiler, importSources = [], ...rest } = given as Options;
  for (const [name, value] of Object.entries(rest)) {
    if (!flags.includes(name)) {
      const names = [...flags, "compiler"].join(", ");
      refuse(`There is no option "${name}". Remove it: the options are ${names} and importSources.`);
    }
    if (value !== undefined && typeof value !== "boolean") {
      refuse(`${name} cannot be ${inspect(value)}. Write true or false, or leave it out.`);
    }
  }
  if (compiler !== undefined && compiler !== "swc" && compiler !== "babel") {
    refuse(`compiler cannot be ${inspect(compiler)}. Write "swc" or "babel", or leave it out.`);
  }
  for (const { message } of readPluginOptions({ importSources }).problems) refuse(message);
  return { ...(compiler && { compiler }), importSources: [...importSources] };
}
