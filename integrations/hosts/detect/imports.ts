import type * as t from "@babel/types";
import { importedPath } from "../../../babel-plugin/src/analyze/survey.js";
import { keyOf, stringOf, unwrap } from "../../../babel-plugin/src/syntax.js";

/** Where a top-level name of a file comes from. */
export interface Import {
  readonly specifier: string;
  /** The exported name, or nothing for the whole module. */
  readonly path: readonly string[];
  /** The identifier that declares the name. */
  readonly id: t.Identifier;
  /** Whether it comes from a call of `require`, which the plugins do not follow. */
  readonly isRequired: boolean;
}

/** The names that a file imports or requires at its top level. */
export function importsOf(program: t.Program): Map<string, Import> {
  return new Map(program.body.flatMap(importsIn).map((found) => [found.id.name, found]));
}

function importsIn(statement: t.Statement): Import[] {
  if (statement.type === "VariableDeclaration") return statement.declarations.flatMap(requiredBy);
  if (statement.type === "ImportDeclaration") {
    const specifier = statement.source.value;
    return statement.specifiers.map((name) => ({
      specifier,
      path: importedPath(name),
      id: name.local,
      isRequired: false,
    }));
  }
  if (statement.type !== "TSImportEqualsDeclaration") return [];
  const { id, moduleReference } = statement;
  if (moduleReference.type !== "TSExternalModuleReference") return [];
  return [{ specifier: moduleReference.expression.value, path: [], id, isRequired: false }];
}

function requiredBy({ id, init }: t.VariableDeclarator): Import[] {
  const call = init && unwrap(init);
  if (call?.type !== "CallExpression" || call.callee.type !== "Identifier") return [];
  const specifier = call.callee.name === "require" && call.arguments[0] && stringOf(call.arguments[0]);
  if (!specifier) return [];
  if (id.type === "Identifier") return [{ specifier, path: [], id, isRequired: true }];
  if (id.type !== "ObjectPattern") return [];
  return id.properties.flatMap((property) => {
    if (property.type !== "ObjectProperty" || property.value.type !== "Identifier") return [];
    const name = keyOf(property);
    return name === undefined ? [] : { specifier, path: [name], id: property.value, isRequired: true };
  });
}
