import { inspect } from "node:util";
import { ReactorDiError } from "../../runtime/error.js";
import { candidatePattern } from "./detect/patterns.js";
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

/** Adds reactor-di to a Next configuration: an object, a promise of one, or a function that gives either. */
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
  // Next makes this check itself, except behind a promise, but our `turbopack` key would satisfy it. Leaving the
  // key out is no answer: an outer wrapper may add one, and the build would then run without the loader.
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

/** The keys are spelled as no user would spell them, so that they replace none of the user's rules. */
function turbopackRules(options: Options): Record<string, unknown> {
  const loaders = [{ loader: LOADER, options }];
  const candidate = { content: candidatePattern(options) };
  return {
    "*.{ts,tsx,mts,cts,reactor-di}": { loaders, condition: candidate },
    "*.{js,jsx,mjs,reactor-di}": { loaders, condition: { all: [{ not: "foreign" }, candidate] } },
  };
}

/** Loaders run from the last rule to the first, and those marked `pre` before all others. */
function webpackRule(options: Options): object {
  return { test: isSource, enforce: "pre", loader: LOADER, options };
}
