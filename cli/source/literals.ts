import type * as t from "@babel/types";
import { keyOf, stringOf } from "../../babel-plugin/src/syntax.js";

// Reading data out of code that may have been minified.

/**
 * The properties of an object literal. Returns `undefined` for any other node, or if it has a spread or a computed
 * key.
 */
export function entriesOf(node: t.Node | null | undefined): Map<string, t.Node> | undefined {
  if (node?.type !== "ObjectExpression") return undefined;
  const entries = new Map<string, t.Node>();
  for (const property of node.properties) {
    const key = property.type === "SpreadElement" ? undefined : keyOf(property);
    if (key === undefined) return undefined;
    entries.set(key, property.type === "ObjectProperty" ? property.value : property);
  }
  return entries;
}

export function elementsOf(node: t.Node | null | undefined): t.Node[] {
  return node?.type === "ArrayExpression" ? node.elements.filter((element) => element !== null) : [];
}

export function textOf(node: t.Node | null | undefined): string | undefined {
  return node ? stringOf(node) : undefined;
}

/** The expression that a function returns in its last statement. */
export function resultOf(node: t.Node | undefined): t.Node | undefined {
  if (
    node?.type !== "ArrowFunctionExpression" &&
    node?.type !== "FunctionExpression" &&
    node?.type !== "ObjectMethod"
  )
    return undefined;
  if (node.body.type !== "BlockStatement") return node.body;
  const last = node.body.body.at(-1);
  return last?.type === "ReturnStatement" ? (last.argument ?? undefined) : undefined;
}

/** `false`, also as a minifier writes it. */
export function isFalse(node: t.Node): boolean {
  if (node.type === "BooleanLiteral") return !node.value;
  return (
    node.type === "UnaryExpression" && node.argument.type === "NumericLiteral" && node.argument.value === 1
  );
}
