import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { createPathsMatcher, getTsconfig, type PathsMatcher, type TsConfigJson } from "get-tsconfig";
import { ReactorDiError } from "../../../runtime/error.js";
import type { Lowering } from "../compilers/compiler.js";
import { type Options, readOptions } from "../options.js";

// What the `package.json` and `tsconfig.json` above a file say about it.

interface Manifest {
  readonly path: string;
  readonly content: { readonly type?: unknown; readonly "reactor-di"?: unknown };
}

interface Tsconfig {
  readonly options: TsConfigJson.CompilerOptions;
  readonly matchPaths: PathsMatcher | null;
}

function oncePerFolder<T>(read: (folder: string) => T): (folder: string) => T {
  const known = new Map<string, T>();
  return (folder) => {
    if (!known.has(folder)) known.set(folder, read(folder));
    return known.get(folder)!;
  };
}

/** Nearest first. Like Node, it does not look past a `node_modules` folder. */
const manifestsAbove: (folder: string) => readonly Manifest[] = oncePerFolder((folder) => {
  if (basename(folder) === "node_modules") return [];
  const outer = dirname(folder) === folder ? [] : manifestsAbove(dirname(folder));
  const path = join(folder, "package.json");
  return existsSync(path) ? [{ path, content: readManifest(path) }, ...outer] : outer;
});

function readManifest(path: string): Manifest["content"] {
  try {
    return { ...JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) } as Manifest["content"];
  } catch (cause) {
    const message = `${path} cannot be read: ${(cause as Error).message}. Make it valid JSON.`;
    throw new ReactorDiError("INVALID_OPTION", message, { cause });
  }
}

const readTsconfigFiles = new Map<string, unknown>();

const tsconfigAbove = oncePerFolder((folder): Tsconfig => {
  const found = getTsconfig(folder, "tsconfig.json", readTsconfigFiles);
  const options = found?.config.compilerOptions ?? {};
  // A `baseUrl` alone would make every package name a possible path.
  return { options, matchPaths: found && options.paths ? createPathsMatcher(found) : null };
});

/** As `tsc` decides under `"module": "nodenext"`. */
export function formatOf(filename: string): Lowering["format"] {
  if (/\.m[jt]s$/.test(filename)) return "module";
  if (/\.c[jt]s$/.test(filename)) return "commonjs";
  return manifestsAbove(dirname(filename))[0]?.content.type === "module" ? "module" : "commonjs";
}

/** `--import` takes no arguments, so the options stand in the nearest `package.json` that has any. */
export function optionsOf(filename: string): Options {
  const manifest = manifestsAbove(dirname(filename)).find(({ content }) => "reactor-di" in content);
  return manifest ? readOptions(manifest.content["reactor-di"], `"reactor-di" in ${manifest.path}`) : {};
}

export function aliasesOf(specifier: string, importer: string): string[] {
  return tsconfigAbove(dirname(importer)).matchPaths?.(specifier) ?? [];
}

export function loweringOf(filename: string): Lowering {
  const { options } = tsconfigAbove(dirname(filename));
  return {
    format: formatOf(filename),
    experimentalDecorators: options.experimentalDecorators ?? false,
    emitDecoratorMetadata: options.emitDecoratorMetadata ?? false,
    useDefineForClassFields:
      options.useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(options.target ?? ""),
    verbatimModuleSyntax: options.verbatimModuleSyntax ?? false,
    jsx:
      options.jsx === "react"
        ? {
            runtime: "classic",
            pragma: options.jsxFactory ?? "React.createElement",
            pragmaFrag: options.jsxFragmentFactory ?? "React.Fragment",
          }
        : { runtime: "automatic", importSource: options.jsxImportSource ?? "react" },
  };
}
