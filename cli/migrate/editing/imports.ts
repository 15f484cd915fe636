import type * as t from "@babel/types";
import { PACKAGE } from "../../../babel-plugin/src/options.js";
import { groupBy } from "../../maps.js";
import { parse } from "../../source/parse.js";
import { readSource } from "../../source/read.js";
import { File } from "../code/file.js";
import type { Style } from "./style.js";
import { Text } from "./text.js";

/** An import that new code needs. Without `local`, the file is imported only to run it. */
export interface NewImport {
  readonly specifier: string;
  readonly name: string;
  readonly local: string | undefined;
  isType: boolean;
}

/**
 * Brings the imports of an edited file up to date: adds those that the new code uses, and removes those, and the
 * private tokens, that only the old code used. A file that has effects is still imported, to run it.
 */
export function updateImports(
  before: File,
  edited: string,
  wanted: readonly NewImport[],
  style: Style,
  hasEffects: (specifier: string) => boolean,
): string {
  const { path } = before.source;
  const after = new File(readSource(path, "own", edited, parse(path, edited)));
  const [usedBefore, usedAfter] = [usedNames(before), usedNames(after)];
  const isDead = (name: string): boolean => usedBefore.has(name) && !usedAfter.has(name);
  const needed = groupBy(
    wanted.filter(({ local }) => local === undefined || usedAfter.has(local)),
    ({ specifier }) => specifier,
  );
  const text = new Text(edited);
  const { body } = after.source.program;
  const linesFor = (specifier: string): string[] => {
    const imports = needed.get(specifier) ?? [];
    needed.delete(specifier);
    return importStatements(specifier, imports, style);
  };

  for (const statement of body) {
    if (isToken(statement) && isDead(statement.declarations[0].id.name)) text.removeStatement(statement);
    if (statement.type !== "ImportDeclaration") continue;
    const { specifiers, source, importKind } = statement;
    const dead = new Set<t.Node>(specifiers.filter(({ local }) => isDead(local.name)));
    const named = specifiers.filter(({ type }) => type === "ImportSpecifier");
    const lastKept = named.findLast((each) => !dead.has(each));
    if (dead.size === specifiers.length) {
      // Ours takes the place of the old library, which is the first package that goes.
      const isPackage = dead.size > 0 && !source.value.startsWith(".");
      const lines = linesFor(isPackage && !needed.has(source.value) ? PACKAGE : source.value);
      const mustRun = dead.size > 0 && importKind !== "type" && hasEffects(source.value);
      if (lines.length > 0) text.replace(statement, lines.join("\n"));
      else if (mustRun) text.replace(statement, `import ${after.textOf(source)}${style.end}`);
      else if (dead.size > 0) text.removeLines(statement);
      continue;
    }
    // A default import stays even if it is dead, unless it is the only one: its braces would have to go or come.
    text.removeItems(named, dead);
    const added = needed.get(source.value);
    if (lastKept && importKind !== "type" && added?.every(isNamed)) {
      text.appendItems(lastKept, added.toSorted(byName).map(specifierText));
      needed.delete(source.value);
    }
    if (lastKept && specifiers[0] !== named[0] && dead.has(specifiers[0]!))
      text.removeLeading(text.withComma(specifiers[0]!));
  }

  const firstCode = body.findIndex(({ type }) => type !== "ImportDeclaration");
  const leading = body.slice(0, firstCode < 0 ? undefined : firstCode) as t.ImportDeclaration[];
  const specifiers = [...needed.keys()].toSorted((a, b) => a.localeCompare(b, "en"));
  const [ours, others] = [true, false].map((isOurs) =>
    specifiers.filter((each) => each.startsWith(PACKAGE) === isOurs).flatMap(linesFor),
  );
  const addBelow = (statement: t.Node | undefined, lines: readonly string[]): void => {
    if (lines.length === 0) return;
    const offset = statement
      ? statement.end! + text.matchAt(statement.end!, /.*\r?\n/y).length
      : topOf(after.source.program, text);
    text.insert(offset, `${lines.join("\n")}\n`);
  };
  // Ours have no effects, so they can stand with the packages. The others go last, and change no order of loading.
  addBelow(leading.findLast(({ source }) => !source.value.startsWith(".")) ?? leading.at(-1), ours!);
  addBelow(leading.at(-1), others!);
  if (leading.length === 0 && specifiers.length > 0) text.insert(topOf(after.source.program, text), "\n");
  return text.toString();
}

/** The first place for an import: after a shebang, directives, and a header that a blank line sets off. */
function topOf({ interpreter, directives }: t.Program, text: Text): number {
  const start = (directives.at(-1) ?? interpreter)?.end ?? 0;
  return start + text.matchAt(start, /\s*(((\/\/.*|\/\*([^*]|\*(?!\/))*\*\/)\r?\n)+\r?\n)?/y).length;
}

function usedNames(file: File): Set<string> {
  const isReExport = (node: t.Node): boolean => {
    const statement = file.topStatementOf(node);
    return statement.type === "ExportNamedDeclaration" && !!statement.source;
  };
  const isTopLevel = (node: t.Identifier | t.JSXIdentifier): boolean =>
    file.lookUp(node.name, node)?.isTopLevel ?? true;
  return new Set(
    file.references.filter((node) => isTopLevel(node) && !isReExport(node)).map(({ name }) => name),
  );
}

/** Whether a statement is `const NAME = "text"` or `const NAME = Symbol(…)`. */
function isToken(statement: t.Node): statement is t.Node & { declarations: [{ id: t.Identifier }] } {
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return false;
  const { id, init } = statement.declarations[0]!;
  const callee = init?.type === "CallExpression" ? init.callee : undefined;
  const head = callee?.type === "MemberExpression" ? callee.object : callee;
  const isSymbol = head?.type === "Identifier" && head.name === "Symbol";
  return id.type === "Identifier" && (isSymbol || init?.type === "StringLiteral");
}

const isNamed = ({ name, local }: NewImport): boolean =>
  local !== undefined && name !== "default" && name !== "*";

const byName = (a: NewImport, b: NewImport): number => a.name.localeCompare(b.name, "en");

function specifierText({ name, local, isType }: NewImport): string {
  return `${isType ? "type " : ""}${name === local ? name : `${name} as ${local}`}`;
}

function importStatements(specifier: string, imports: readonly NewImport[], { quote, end }: Style): string[] {
  const named = imports.filter(isNamed).toSorted(byName);
  const areTypes = named.every(({ isType }) => isType);
  const clauses = imports
    .filter((each) => each.local !== undefined && !isNamed(each))
    .map(({ name, local, isType }) => `${isType ? "type " : ""}${name === "*" ? "* as " : ""}${local}`);
  if (named.length > 0) {
    const list = named.map((each) => specifierText({ ...each, isType: each.isType && !areTypes }));
    clauses.push(`${areTypes ? "type " : ""}{ ${list.join(", ")} }`);
  }
  const lines = clauses.map((clause) => `import ${clause} from ${quote(specifier)}${end}`);
  const mustRun =
    imports.some(({ local }) => local === undefined) && imports.every((each) => !each.local || each.isType);
  return mustRun ? [`import ${quote(specifier)}${end}`, ...lines] : lines;
}
