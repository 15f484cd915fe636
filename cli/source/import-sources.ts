import type * as t from "@babel/types";
import { importedPath } from "../../babel-plugin/src/analyze/survey.js";
import { DECORATORS, MARKERS } from "../../babel-plugin/src/model.js";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import type { Types } from "../project/types.js";
import type { Usage } from "./usage.js";

const NAMES = new Set<string>([...DECORATORS, ...MARKERS]);

/**
 * The specifiers through which a file reaches reactor-di's decorators and markers. The plugin must be
 * told these in `importSources`; the checker can follow the re-exports.
 */
export function importSourcesOf(path: string, program: t.Program, usage: Usage, types: Types): string[] {
  if (!usage.hasDecorators) return [];
  return program.body
    .flatMap((statement) => candidateIn(statement) ?? [])
    .filter(({ value, start }) => value !== PACKAGE && reExports(path, start!, types))
    .map(({ value }) => value);
}

function candidateIn(statement: t.Statement): t.StringLiteral | undefined {
  if (statement.type === "TSImportEqualsDeclaration") {
    const reference = statement.moduleReference;
    return reference.type === "TSExternalModuleReference" ? reference.expression : undefined;
  }
  if (statement.type !== "ImportDeclaration") return undefined;
  const mayBeOurs = statement.specifiers.map(importedPath).some(([name]) => !name || NAMES.has(name));
  return mayBeOurs ? statement.source : undefined;
}

function reExports(path: string, offset: number, types: Types): boolean {
  const { checker, ts } = types;
  const module = checker.getSymbolAtPosition(path, offset);
  return (module ? checker.getExportsOfModule(module) : [])
    .filter(({ name }) => NAMES.has(name))
    .some((symbol) =>
      types.ourName(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol),
    );
}
