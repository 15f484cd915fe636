import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { isSource, isTypeScript } from "./files.js";
import { withInlineMap } from "./lines/maps.js";
import type { Options } from "./options.js";
import { createRewrite } from "./rewrite.js";

// Spelled out, so that the declarations need neither esbuild nor Bun.
export interface Plugin {
  name: string;
  setup(build: object): void;
}

interface Build {
  readonly initialOptions?: { readonly loader?: Readonly<Record<string, string>> };
  /** Bun has at most an empty stand-in here. */
  readonly esbuild?: { readonly version?: string };
  onLoad(
    options: { filter: RegExp; namespace: "file" },
    load: (file: { path: string; with?: { type?: string } }) => object | undefined,
  ): void;
}

/**
 * A plugin in the form that esbuild defines, and that Bun takes both to build and to run.
 * @param watch Is told of each file that the plugin loads in place of the host, or refuses.
 */
export function pluginFor(optionsOf: (path: string) => Options, watch?: (path: string) => void): Plugin {
  return {
    name: "reactor-di",
    setup(build: Build) {
      const isBun = build.esbuild?.version === undefined;
      build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, ({ path, with: attributes }) => {
        const loader = build.initialOptions?.loader?.[extname(path)] ?? loaderOf(path, isBun);
        // The user may want the file as text, or copied.
        if (!isSource(path) || attributes?.type || !/^[jt]sx?$/.test(loader)) return undefined;
        const input = { code: readFileSync(path, "utf8"), filename: path };
        // Bun reads no source map from a plugin.
        const rewrite = createRewrite(optionsOf(path), isBun);
        try {
          const output = rewrite(input);
          if (!output) return undefined;
          watch?.(path);
          return { contents: isBun ? output.code : withInlineMap(output), loader, watchFiles: [path] };
        } catch (error) {
          watch?.(path);
          if (isBun) throw error;
          // If it were thrown, esbuild would point at this plugin's code.
          const text = String((error as Error).message ?? error).trim();
          return { errors: [{ text, detail: error }], watchFiles: [path] };
        }
      });
    },
  };
}

function loaderOf(path: string, isBun: boolean): string {
  const hasJsx = path.endsWith("x") || (isBun && path.endsWith(".js"));
  return `${isTypeScript(path) ? "ts" : "js"}${hasJsx ? "x" : ""}`;
}
