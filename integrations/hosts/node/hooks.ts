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
  const source = importer && findSource(path, importer);
  return source ? { url: pathToFileURL(source).href + suffix, shortCircuit: true } : next(specifier, context);
}

export function load<Result>(
  url: string,
  context: LoadHookContext,
  next: Next<LoadHookContext, Result>,
): Result | LoadFnOutput {
  const filename = pathOf(url);
  const source = filename && compileFile(filename);
  return source ? { format: formatOf(filename), source, shortCircuit: true } : next(url, context);
}
