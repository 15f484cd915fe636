import type { LoadFnOutput } from "node:module";
import { extname } from "node:path";

/** Deno has Node's hooks, but runs TypeScript by itself, and takes it for an ES module unless it is told otherwise. */
export const IS_DENO: boolean = "Deno" in globalThis;

/**
 * Once there is a load hook, Deno runs every file that is required as JavaScript. This hands JSON and native
 * addons, such as SWC's, back to their own loaders.
 */
export function loadByExtension(filename: string): LoadFnOutput | undefined {
  const extension = extname(filename);
  if (extension !== ".json" && extension !== ".node") return undefined;
  const source = `require("node:module")._extensions["${extension}"](module, __filename);`;
  return { format: "commonjs", source, shortCircuit: true };
}
