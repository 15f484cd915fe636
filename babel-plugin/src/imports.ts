import type * as t from "@babel/types";
import { importedPath } from "./analyze/survey.js";
import { DECORATORS, MARKERS } from "./model.js";
import { type Options, PACKAGE } from "./options.js";
import { collectNames } from "./syntax.js";

/** Exports that compiled code no longer needs. */
const COMPILED_AWAY = new Set<string>([...DECORATORS, ...MARKERS, "CachingStrategy"]);

/** The specifier that a top-level statement imports, if it does. */
function importedBy(statement: t.Statement): string | undefined {
  if (statement.type === "ImportDeclaration") return statement.source.value;
  const reference = statement.type === "TSImportEqualsDeclaration" ? statement.moduleReference : undefined;
  return reference?.type === "TSExternalModuleReference" ? reference.expression.value : undefined;
}

function isOurs(statement: t.Statement, options: Options): boolean {
  const specifier = importedBy(statement);
  return specifier !== undefined && options.importSources.includes(specifier);
}

/** The position of the first statement that imports reactor-di, or -1. */
export function firstImport(program: t.Program, options: Options): number {
  return program.body.findIndex((statement) => isOurs(statement, options));
}

/** Removes the imports that served only the decorators: not every host drops unused imports. */
export function pruneImports(program: t.Program, options: Options): void {
  const used = new Set<string>();
  for (const statement of program.body) if (!isOurs(statement, options)) collectNames(statement, used, false);

  program.body = program.body.filter((statement, index, body) => {
    if (
      statement.type !== "ImportDeclaration" ||
      !isOurs(statement, options) ||
      statement.specifiers.length === 0
    )
      return true;
    statement.specifiers = statement.specifiers.filter((specifier) => {
      const [name] = importedPath(specifier);
      return used.has(specifier.local.name) || (name !== undefined && !COMPILED_AWAY.has(name));
    });
    // A user's own file may have side effects, so its import stays.
    const stays =
      statement.specifiers.length > 0 ||
      (statement.source.value !== PACKAGE && statement.importKind !== "type");
    const next = body[index + 1];
    if (!stays && next)
      next.leadingComments = [...(statement.leadingComments ?? []), ...(next.leadingComments ?? [])];
    return stays;
  });
}
