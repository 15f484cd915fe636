import type * as t from "@babel/types";
import { importedPath } from "../../babel-plugin/src/analyze/survey.js";
import { keyOf, pathOf, targetsOf } from "../../babel-plugin/src/syntax.js";

/** A name that another file exports. `path` is empty for the whole of that file. */
export interface Imported {
  readonly specifier: string;
  readonly path: readonly string[];
  readonly isTypeOnly: boolean;
}

/** The names at the top of a file. */
export interface Bindings {
  readonly imports: ReadonlyMap<string, Imported>;
  /**
   * The first statement that declares each name which is not imported. A class wins over an interface or namespace
   * that merges with it.
   */
  readonly locals: ReadonlyMap<string, t.Node>;
  /** Each export is either a re-export or a local name. */
  readonly exports: ReadonlyMap<string, Imported | { readonly local: string; readonly isTypeOnly: boolean }>;
  /** The specifiers of `export * from`. */
  readonly stars: readonly Imported[];
  /** The classes that are declared at the top level, outside any function, block or namespace. */
  readonly topClasses: ReadonlySet<t.Node>;
}

export function readBindings({ body }: t.Program): Bindings {
  const imports = new Map<string, Imported>();
  const locals = new Map<string, t.Node>();
  const exports = new Map<string, Imported | { local: string; isTypeOnly: boolean }>();
  const stars: Imported[] = [];
  const topClasses = new Set<t.Node>();

  const declare = (node: t.Node, names: readonly string[]): void => {
    const isClass = node.type === "ClassDeclaration";
    if (isClass) topClasses.add(node);
    for (const name of names) if (isClass || !locals.has(name)) locals.set(name, node);
  };

  for (const statement of body) {
    if (statement.type === "ImportDeclaration") {
      for (const each of statement.specifiers) {
        const isTypeOnly =
          statement.importKind === "type" || ("importKind" in each && each.importKind === "type");
        imports.set(each.local.name, {
          specifier: statement.source.value,
          path: importedPath(each),
          isTypeOnly,
        });
      }
    } else if (statement.type === "ExportAllDeclaration") {
      stars.push({
        specifier: statement.source.value,
        path: [],
        isTypeOnly: statement.exportKind === "type",
      });
    } else if (statement.type === "ExportDefaultDeclaration") {
      const { declaration } = statement;
      const [local = "default"] =
        declaration.type === "Identifier" ? [declaration.name] : namesOf(declaration);
      if (declaration.type !== "Identifier") declare(declaration, [local]);
      exports.set("default", { local, isTypeOnly: false });
    } else if (statement.type === "ExportNamedDeclaration") {
      const names = statement.declaration ? namesOf(statement.declaration) : [];
      if (statement.declaration) declare(statement.declaration, names);
      for (const local of names) exports.set(local, { local, isTypeOnly: false });
      for (const each of statement.specifiers) {
        const isTypeOnly =
          statement.exportKind === "type" || ("exportKind" in each && each.exportKind === "type");
        const path = each.type === "ExportSpecifier" ? [keyOf({ key: each.local }) ?? ""] : [];
        exports.set(
          keyOf({ key: each.exported }) ?? "",
          statement.source
            ? { specifier: statement.source.value, path, isTypeOnly }
            : { local: path[0]!, isTypeOnly },
        );
      }
    } else {
      declare(statement, namesOf(statement));
    }
  }
  return { imports, locals, exports, stars, topClasses };
}

function namesOf(node: t.Node): string[] {
  if (node.type === "VariableDeclaration")
    return node.declarations.flatMap(({ id }) => targetsOf(id)).flatMap((target) => pathOf(target) ?? []);
  const isDeclaration = node.type.endsWith("Declaration") || node.type === "TSDeclareFunction";
  return isDeclaration && "id" in node && node.id ? (pathOf(node.id)?.slice(0, 1) ?? []) : [];
}
