import nodeModule, { type LoadFnOutput, type LoadHookContext, type ResolveHookContext } from "node:module";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isTypeScript } from "../files.js";
import { compileFile } from "./compile.js";
import { formatOf } from "./manifests.js";
import { findAbsolute, findSource } from "./resolve.js";

// Node calls this on the thread of the asynchronous hooks, where `mock.module` of Node 20 asks `require.resolve`.
export { hookResolution as initialize } from "./commonjs.js";

// Each hook returns whatever the next one returns, so it works as a synchronous and as an asynchronous hook.

type Next<Context, Result> = (specifier: string, context: Context) => Result;

const pathOf = (url: string | undefined): string | undefined =>
  url?.startsWith("file:") ? fileURLToPath(url) : undefined;

/** Whether `mock.module` of `node:test` has mocked a URL. Its synchronous hook may run after ours, so we must pass. */
const isMock = (url: string): boolean =>
  "registerHooks" in nodeModule && new URL(url).searchParams.has("node-test-mock");

/** Only corrects the specifier, so that Node still follows links, and other hooks still run. */
export function resolve<Result>(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, Result>,
): Result {
  const conditions = [...context.conditions];
  // For `require`, `hookResolution` has called `findSource` already.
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
  // Hooks on a separate thread get no conditions, and are called only for imports.
  const isRequired = [...(context.conditions ?? [])].includes("require");
  if (filename && isMock(url)) {
    // The mock's hook asks Node for the real file's format, which Node before 22.18 cannot tell for TypeScript.
    const format = context.format ?? (isTypeScript(filename) ? formatOf(filename) : undefined);
    return next(url, { ...context, format });
  }
  const compiled = filename && compileFile(filename);
  if (!compiled) return next(url, context);
  const { source, format } = compiled;
  return {
    format,
    source: format === "commonjs" && !isRequired ? delegateToRequire(source) : source,
    shortCircuit: true,
  };
}

/**
 * CommonJS that a hook supplies to an `import` gets a limited `require` from most versions of Node: it has no
 * cache, and cannot load ES modules. So this loads the file with the real one. The function at the end
 * never runs, but Node reads the names of the exports in it.
 */
function delegateToRequire(source: string): string {
  return `delete module.constructor._cache[__filename];
module.exports = module.constructor._load(__filename, null, require.main === module);
0 && function () {
${source.replace(/^#!.*/, "")}
};`;
}
