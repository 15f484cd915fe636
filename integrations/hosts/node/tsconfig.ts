import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  createFilesMatcher,
  createPathsMatcher,
  findTsconfig,
  parseTsconfig,
  type TsConfigJson,
} from "get-tsconfig";
import { ReactorDiError } from "../../../runtime/error.js";
import type { Lowering } from "../compilers/compiler.js";
import { isTypeScript } from "../files.js";
import { IS_DENO } from "./engine.js";
import { memoize } from "./memoize.js";

export interface Tsconfig {
  /** The paths in `options` are relative to this. */
  readonly folder: string;
  readonly options: TsConfigJson.CompilerOptions;
  readonly references: readonly string[];
  includes(filename: string): boolean;
  /** The places that `paths` and `baseUrl` give for an import. */
  aliasesOf(specifier: string): string[];
}

const NONE: Tsconfig = { folder: "", options: {}, references: [], includes: () => true, aliasesOf: () => [] };

const read = memoize((path): Tsconfig => {
  try {
    const found = { path, config: parseTsconfig(path) };
    const { compilerOptions = {}, references = [] } = found.config;
    // Unless it is told whether case matters, this may write a file to find out, and so wake a watcher.
    const matchFile = createFilesMatcher(found, false);
    return {
      folder: resolve(dirname(path)),
      options: compilerOptions,
      references: references
        .map((reference) => resolve(dirname(path), reference.path))
        .map((target) => (target.endsWith(".json") ? target : join(target, "tsconfig.json"))),
      includes: (filename) => matchFile(filename) !== undefined,
      aliasesOf: createPathsMatcher(found) ?? NONE.aliasesOf,
    };
  } catch (cause) {
    const message = `${path} cannot be used: ${(cause as Error).message.replace(/\.$/, "")}. Correct it, so that tsc accepts it.`;
    throw new ReactorDiError("INVALID_OPTION", message, { cause });
  }
});

const nearestTo = memoize((folder): Tsconfig => {
  const names = IS_DENO ? ["deno.json", "deno.jsonc", "tsconfig.json"] : ["tsconfig.json"];
  const found = names.flatMap((name) => findTsconfig(folder, name) ?? []).map((path) => read(path));
  return found.find(({ options }) => Object.keys(options).length > 0) ?? found.at(-1) ?? NONE;
});

/** The nearest `tsconfig.json`, or, if that leaves the file to one of its `references`, that one. */
export const tsconfigOf = memoize((filename): Tsconfig => {
  const nearest = nearestTo(dirname(filename));
  // The loop also visits the projects that it adds, and each only once.
  const projects = new Set([nearest]);
  for (const project of projects) {
    if (project.includes(filename)) return project;
    for (const path of project.references) if (existsSync(path)) projects.add(read(path));
  }
  return nearest;
});

export function loweringOf(filename: string, format: Lowering["format"]): Lowering {
  const { options } = tsconfigOf(filename);
  return {
    format,
    experimentalDecorators: options.experimentalDecorators ?? false,
    emitDecoratorMetadata: options.emitDecoratorMetadata ?? false,
    useDefineForClassFields:
      !isTypeScript(filename) ||
      (options.useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(options.target ?? "")),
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
