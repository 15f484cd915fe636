import { readFileSync } from "node:fs";
import type { LoadFnOutput } from "node:module";

/** Deno has Node's hooks, but runs TypeScript by itself, and takes it for an ES module unless it is told otherwise. */
export const IS_DENO: boolean = "Deno" in globalThis;

/** Once there is a load hook, Deno runs JSON that is required as if it were JavaScript, unless the hook says what it is. */
export function loadJson(filename: string): LoadFnOutput {
  return { format: "json", source: readFileSync(filename, "utf8"), shortCircuit: true };
}
