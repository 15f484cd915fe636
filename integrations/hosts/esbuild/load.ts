import { extname } from "node:path";
import type { Input } from "../compilers/compiler.js";
import { isTypeScript, readIfPresent } from "../files.js";
import { linkedMapOf, withInlineMap } from "../lines/maps.js";
import type { Rewrite } from "../rewrite.js";
import type { Build, LoadArguments, Message } from "./api.js";

export type Loaded = { contents: string; loader: string } | { errors: Message[]; watchFiles: string[] };

/** The answer to esbuild's `onLoad`, or `undefined` for a file that esbuild is to load by itself. */
export function load(
  build: Build,
  { path, with: attributes }: LoadArguments,
  rewrite: Rewrite,
): Loaded | undefined {
  const loader = build.initialOptions.loader?.[extname(path)] ?? loaderOf(path);
  // The user may want the file as text, or copied.
  if (attributes?.type || !/^[jt]sx?$/.test(loader)) return undefined;
  const code = readIfPresent(path);
  if (code === undefined) return undefined;
  const input: Input = {
    code,
    filename: path,
    // The map is read only if a compiler asks for it.
    get map() {
      return linkedMapOf(code, path);
    },
  };
  try {
    const output = rewrite(input);
    return output && { contents: withInlineMap(output), loader };
  } catch (error) {
    // If it were thrown, esbuild would point at this plugin's code.
    const text = String((error as Error).message ?? error).trim();
    return { errors: [{ text, detail: error }], watchFiles: [path] };
  }
}

export function loaderOf(path: string): string {
  return `${isTypeScript(path) ? "ts" : "js"}${path.endsWith("x") ? "x" : ""}`;
}
