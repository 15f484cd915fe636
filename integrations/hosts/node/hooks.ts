import nodeModule, { type LoadFnOutput, type LoadHookContext, type ResolveHookContext } from "node:module";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileFile } from "./compile.js";
import { findAbsolute, findSource } from "./resolve.js";

// Node calls this on the thread of the asynchronous hooks, where `mock.module` of Node 20 asks `require.resolve`.
export { hookResolution as initialize } from "./commonjs.js";

// Each hook hands on whatever the next one returns, so they serve as synchronous and as asynchronous hooks.

type Next<Context, Result> = (specifier: string, context: Context) => Result;

const pathOf = (url: string | undefined): string | undefined =>
  url?.startsWith("file:") ? fileURLToPath(url) : undefined;

/** `mock.module` of `node:test` marks a URL so. Among synchronous hooks, the one with its code may come after ours. */
const isMock = (url: string): boolean =>
  "registerHooks" in nodeModule && new URL(url).searchParams.has("node-test-mock");

/** Only corrects the specifier, so that Node still follows links, and other hooks still have their say. */
export function resolve<Result>(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, Result>,
): Result {
  const conditions = [...context.conditions];
  // `require` has asked `findSource` by itself.
  if (conditions.includes("require")) return next(specifier, context);
  return next(urlOf(specifier, pathOf(context.parentURL), conditions) ?? specifier, context);
}

function urlOf(
  specifier: string,
  importer: string | undefined,
  conditions: readonly string[],
): string | undefined {
  const [, path = "", suffix = ""] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
  const toUrl = (found: string | undefined, ending = ""): string | undefined =>
    found && pathToFileURL(found).href + ending;
  if (specifier.startsWith("file:")) return toUrl(findAbsolute(fileURLToPath(specifier)), suffix);
  if (importer === undefined) return undefined;
  // To `tsc` a specifier is a path, and to Node a URL, in which `%`, `?` and `#` have a meaning.
  const asPath = toUrl(findSource(specifier, importer, conditions));
  if (asPath || !/[%?#]/.test(specifier)) return asPath;
  return toUrl(findSource(unescape(path), importer, conditions), suffix);
}

export function load<Result>(
  url: string,
  context: LoadHookContext,
  next: Next<LoadHookContext, Result>,
): Result | LoadFnOutput {
  const filename = pathOf(url);
  // Hooks on a thread of their own get no conditions, and see only imports.
  const isRequired = [...(context.conditions ?? [])].includes("require");
  const compiled = filename && !isMock(url) && compileFile(filename);
  if (!compiled) return next(url, context);
  const { source, format } = compiled;
  return {
    format,
    source: format === "commonjs" && !isRequired ? handOver(source) : source,
    shortCircuit: true,
  };
}

/**
 * CommonJS that a hook supplies to an `import` gets a lesser `require` from most versions of Node: it has no
 * cache, and cannot load ES modules. So this passes the file on to the real one. The function at the end
 * never runs, but Node reads the names of the exports in it.
 */
function handOver(source: string): string {
  return `delete module.constructor._cache[__filename];
module.exports = module.constructor._load(__filename, null, require.main === module);
0 && function () {
${source.replace(/^#!.*/, "")}
};`;
}
