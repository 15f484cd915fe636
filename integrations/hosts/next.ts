import { inspect } from "node:util";
import { ReactorDiError } from "../../runtime/error.js";
import { DECORATOR_PATTERN, importPattern, NAME_PATTERN } from "./detect/patterns.js";
import { isSource } from "./files.js";
import { type Options, readOptions } from "./options.js";

// Next runs SWC plugins after it has stripped the types, so both of its bundlers get the loader.
const LOADER = "reactor-di/loader";

interface WebpackConfig {
  module?: { rules?: unknown[] };
}

interface NextConfig {
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig | undefined) | null;
}

/**
 * Adds reactor-di to a Next configuration, for Turbopack and webpack. Your own rules are kept, and run after ours.
 *
 * @param config An object, a promise of one, or a function that returns either.
 * @example
 * ```js
 * // next.config.mjs
 * import { withReactorDi } from "reactor-di/next";
 *
 * export default withReactorDi({ reactStrictMode: true });
 * ```
 * @throws `INVALID_OPTION` if `config` or an option is invalid, or if Next has chosen Turbopack by default and
 *   would ignore your `webpack` function. The build fails with `NO_COMPILER` if neither `@swc/core` nor
 *   `@babel/core` is usable, and with `NOT_COMPILED` at a decorator that would be left in the output.
 */
export function withReactorDi<Config extends object = object>(
  config?: Config,
  options: Options = {},
): Config {
  return wrap(config ?? {}, readOptions(options, "withReactorDi")) as Config;
}

function wrap(config: unknown, options: Options, isAwaited = false): object {
  if (typeof config === "function") return (...args: unknown[]) => wrap(config(...args), options, isAwaited);
  if (config instanceof Promise) return config.then((settled: unknown) => wrap(settled, options, true));
  if (typeof config !== "object" || config === null) {
    throw new ReactorDiError(
      "INVALID_OPTION",
      `withReactorDi: The Next configuration is ${inspect(config)}. Pass an object, or a function that returns one.`,
    );
  }
  const { turbopack, webpack } = config as NextConfig;
  // Next makes this check itself, except behind a promise, but our `turbopack` key would satisfy it. We cannot
  // leave the key out: an outer wrapper may add its own, and the build would then run without the loader.
  if (process.env.TURBOPACK === "auto" && webpack && !turbopack && !isAwaited) {
    throw new ReactorDiError(
      "INVALID_OPTION",
      "withReactorDi: This build is using Turbopack, which would ignore your `webpack` function, and the Next configuration has no `turbopack` key. Pass --webpack to Next to use the function. To build without it, pass --turbopack or add `turbopack: {}`.",
    );
  }
  return {
    ...config,
    turbopack: { ...turbopack, rules: { ...turbopackRules(options), ...turbopack?.rules } },
    webpack(given: WebpackConfig, context: unknown): WebpackConfig | undefined {
      const result = webpack ? webpack(given, context) : given;
      // Next has its own message for a function that returns nothing.
      if (result) ((result.module ??= {}).rules ??= []).push(webpackRule(options));
      return result;
    },
  };
}

/** The made-up extension in each key keeps it from colliding with the key of a user's rule. */
function turbopackRules(options: Options): Record<string, unknown> {
  const loaders = [{ loader: LOADER, options }];
  // Turbopack adds a note about the loader to each error in a file that it was run on, so it gets few files.
  const usesName = { all: [{ content: importPattern(options) }, { content: NAME_PATTERN }] };
  const candidate = { any: [usesName, { content: DECORATOR_PATTERN }] };
  return {
    "*.{ts,tsx,mts,cts,reactor-di}": { loaders, condition: candidate },
    "*.{js,jsx,mjs,reactor-di}": { loaders, condition: { all: [{ not: "foreign" }, candidate] } },
  };
}

/** Loaders run from the last rule to the first, and those marked `pre` before all others. */
function webpackRule(options: Options): object {
  return { test: isSource, enforce: "pre", loader: LOADER, options };
}
