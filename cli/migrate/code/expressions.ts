import type * as t from "@babel/types";
import { forEachChild, propertyOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { entriesOf as entriesOfLiteral } from "../../source/literals.js";
import { type Codebase, isExternal } from "./codebase.js";
import { contains, type Declared, type File, isFunction, type Located } from "./file.js";

/** The properties of an object literal by name. None if it is something else, or has a spread or a computed key. */
export function entriesOf(wrapped: t.Node | null | undefined): Map<string, t.Node> | undefined {
  return entriesOfLiteral(wrapped && unwrap(wrapped));
}

/** The items of an array literal. None if it is something else. */
export function itemsOf(wrapped: t.Node | null | undefined): t.Node[] | undefined {
  const node = wrapped && unwrap(wrapped);
  return node?.type === "ArrayExpression" ? node.elements.filter((item) => item !== null) : undefined;
}

export function booleanOf(node: t.Node | undefined): boolean | undefined {
  return node?.type === "BooleanLiteral" ? node.value : undefined;
}

/** The `b` of `a.b()`. */
export function methodOf({ callee }: t.CallExpression): string | undefined {
  return callee.type === "MemberExpression" ? propertyOf(callee) : undefined;
}

/** The call in which a node is the function. */
export function callOf(file: File, node: t.Node): t.CallExpression | undefined {
  const parent = file.parentOf(node);
  return parent?.type === "CallExpression" && parent.callee === node ? parent : undefined;
}

/** The call of a method on a node. */
export function methodCallOn(file: File, node: t.Node): t.CallExpression | undefined {
  const parent = file.parentOf(node);
  return parent?.type === "MemberExpression" && parent.object === node ? callOf(file, parent) : undefined;
}

/** The `T` of `f<T>()`. */
export function typeArgumentOf(file: File, call: t.CallExpression): Located | undefined {
  const type = call.typeParameters?.params[0];
  return type && file.at(type);
}

/** The function that a declaration declares or holds. */
export function functionOf({ node }: Located): t.Function | undefined {
  const value = node.type === "VariableDeclarator" && node.init ? unwrap(node.init) : node;
  return isFunction(value) ? value : undefined;
}

/** The name under which a function or another expression is declared. */
export function declarationOf(code: Codebase, { file, node }: Located): Declared | undefined {
  const parent = file.parentOf(file.withAssertions(node))!;
  const holder = parent.type === "VariableDeclarator" ? parent : node;
  if ("id" in holder && holder.id?.type === "Identifier") return file.lookUp(holder.id.name, parent);
  return parent.type === "ExportDefaultDeclaration" ? code.defaultExportOf(file) : undefined;
}

export function isExport({ file, node }: Located): boolean {
  return /^Export(Specifier|DefaultDeclaration)$/.test(file.parentOf(node)!.type);
}

/** Whether a node has a part that passes a test, not counting the functions in it that `skips` names. */
function hasPart(node: t.Node, test: (part: t.Node) => boolean, skips: (part: t.Node) => boolean): boolean {
  let isFound = test(node);
  if (!skips(node)) forEachChild(node, (child) => (isFound ||= hasPart(child, test, skips)));
  return isFound;
}

export const hasAwait = (node: t.Node): boolean =>
  hasPart(node, ({ type }) => type === "AwaitExpression", isFunction);

/** Whether a node has a `this` of its own, which hides that of the code around it. */
export const bindsThis = (node: t.Node): boolean =>
  node.type === "ClassBody" || (isFunction(node) && node.type !== "ArrowFunctionExpression");

/** Whether some code would mean something else inside a getter. */
export const usesThis = (node: t.Node): boolean =>
  hasPart(
    node,
    (part) => part.type === "ThisExpression" || (part.type === "Identifier" && part.name === "arguments"),
    bindsThis,
  );

/** Whether an expression gives the same value whenever it is evaluated, and has no effect. */
export function isConstant(code: Codebase, { file, node }: Located): boolean {
  const varies = (part: t.Node): boolean => {
    if (/^(Call|New|Member|Optional\w+|Await|Assignment|Update|TaggedTemplate)Expression$/.test(part.type))
      return true;
    const declared = part.type === "Identifier" ? code.definitionOf(file.at(part)) : undefined;
    const statement = declared && !isExternal(declared) && declared.file.parentOf(declared.node);
    return !!statement && statement.type === "VariableDeclaration" && statement.kind !== "const";
  };
  return !hasPart(node, varies, isFunction);
}

/** The variables and parameters of enclosing functions that some code uses. */
export function capturedBy({ file, node }: Located, except: readonly t.Node[] = []): Declared[] {
  return file
    .referencesIn(node)
    .filter((reference) => !except.some((part) => contains(part, reference)))
    .flatMap((reference) => file.lookUp(reference.name, reference) ?? [])
    .filter((declared) => !declared.isTopLevel && !contains(node, declared.node));
}
