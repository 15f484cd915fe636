import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as t from "@babel/types";
import { DECORATORS } from "../../../babel-plugin/src/model.js";
import { keyOf, pathOf, targetsOf } from "../../../babel-plugin/src/syntax.js";
import { parseProgram } from "../compilers/parse.js";
import { findSource } from "../node/resolve.js";
import { importsOf } from "./imports.js";

/** An export of a module. For `di.cached` after `export * as di`, the path is `["di", "cached"]`. */
export interface Export {
  readonly specifier: string;
  readonly path: readonly string[];
}

export const isDecoratorName = (name: string | undefined): boolean =>
  DECORATORS.some((known) => known === name);

/** Whether an export is one of our decorators, directly or through files that re-export it. */
export function isOurDecorator(
  wanted: Export,
  importer: string,
  importSources: readonly string[],
  visited = new Set<string>(),
): boolean {
  const { specifier, path } = wanted;
  if (importSources.includes(specifier)) return path.length === 1 && isDecoratorName(path[0]);
  let filename: string;
  let program: t.Program;
  try {
    const from = resolve(importer);
    filename = findSource(specifier, from, ["import"]) ?? createRequire(from).resolve(specifier);
    const key = [filename, ...path].join("\0");
    if (visited.has(key)) return false;
    visited.add(key);
    program = parseProgram(readFileSync(filename, "utf8"), filename);
  } catch {
    // The build tool may know aliases and syntax that we do not. If the import is broken, it says so itself.
    return false;
  }
  return originsOf(program, path).some((origin) => isOurDecorator(origin, filename, importSources, visited));
}

/** The exports of other modules that a file may pass on under a path. */
function originsOf(program: t.Program, path: readonly string[]): Export[] {
  const [name, ...rest] = path;
  for (const statement of program.body) {
    if (statement.type !== "ExportNamedDeclaration") continue;
    const { declaration, specifiers, source } = statement;
    if (declaration && namesDeclaredBy(declaration).some((declared) => declared === name)) return [];
    const match = specifiers.find(({ exported }) => keyOf({ key: exported }) === name);
    if (!match) continue;
    const local = match.type === "ExportSpecifier" ? [keyOf({ key: match.local })!] : [];
    const origin = source ? { specifier: source.value, path: local } : importsOf(program).get(local[0]!);
    return origin ? [{ specifier: origin.specifier, path: [...origin.path, ...rest] }] : [];
  }
  return program.body.flatMap((statement) =>
    statement.type === "ExportAllDeclaration" ? { specifier: statement.source.value, path } : [],
  );
}

function namesDeclaredBy(declaration: t.Declaration): string[] {
  const owners = declaration.type === "VariableDeclaration" ? declaration.declarations : [declaration];
  return owners
    .flatMap((owner) => ("id" in owner && owner.id ? targetsOf(owner.id) : []))
    .flatMap((target) => pathOf(target) ?? []);
}
