import type { LoadFnOutput, LoadHookContext, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileFile } from "./compile.js";
import { formatOf } from "./project.js";
import { findSource } from "./resolve.js";

// Each hook hands on whatever the next one returns, so they serve as synchronous and as asynchronous hooks.

type Next<Context, Result> = (specifier: string, context: Context) => Result;

const pathOf = (url: string | undefined): string | undefined =>
  url?.startsWith("file:") ? fileURLToPath(url) : undefined;

export function resolve<Result>(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, Result>,
): Result | { url: string; shortCircuit: true } {
  const importer = pathOf(context.parentURL);
  const [, path = "", suffix = ""] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
  // A worker's entry is a URL that has no importer.
  const file = pathOf(specifier);
  const source = file ? findSource(file, importer ?? file) : importer && findSource(path, importer);
  return source ? { url: pathToFileURL(source).href + suffix, shortCircuit: true } : next(specifier, context);
}

export function load<Result>(
  url: string,
  context: LoadHookContext,
  next: Next<LoadHookContext, Result>,
): Result | LoadFnOutput {
  const filename = pathOf(url);
  const source = filename && compileFile(filename);
  if (!source) return next(url, context);
  const format = formatOf(filename);
  // Hooks on a thread of their own get no conditions, and see only imports.
  const isRequired = [...(context.conditions ?? [])].includes("require");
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
