import { inspect } from "node:util";
import { readOptions as readPluginOptions } from "../../babel-plugin/src/options.js";
import { ReactorDiError } from "../../runtime/error.js";

/** The options of every plugin for a build tool. An unknown or invalid one throws `INVALID_OPTION`. */
export interface Options {
  /**
   * The compiler that runs the plugin. The default is SWC if a compatible `@swc/core` is installed, else Babel.
   *
   * @example
   * ```js
   * import reactorDi from "reactor-di/vite";
   *
   * export default { plugins: [reactorDi({ compiler: "babel" })] };
   * ```
   * @throws `NO_COMPILER` at the first decorated file, if this compiler is missing or too old.
   */
  readonly compiler?: "swc" | "babel" | undefined;
  /**
   * Your own files that re-export reactor-di. Write each exactly as your imports write it.
   *
   * @example
   * ```js
   * import reactorDi from "reactor-di/vite";
   *
   * // For `import { component } from "@/di"`:
   * export default { plugins: [reactorDi({ importSources: ["@/di"] })] };
   * ```
   * @throws `NOT_COMPILED` at a decorator that is imported through a file that is not listed.
   */
  readonly importSources?: readonly string[] | undefined;
}

/**
 * Checks the user's options, and returns them as plain data with no `undefined`, which Turbopack needs.
 * @param place Where the options were written, for the message.
 * @param flags Further boolean options that this entry point takes. They are checked, but not returned.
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
