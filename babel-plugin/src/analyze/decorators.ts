import type * as t from "@babel/types";
import { type Argument, type Decorator, DECORATORS, type Entry } from "../model.js";
import { decoratorsOf, keyOf, placeOf, stringOf, unwrap } from "../syntax.js";
import { type Context, exportOf } from "./context.js";

/** Our decorators on a class, member or parameter. */
export function readDecorators(owner: t.Node, context: Context): Decorator[] {
  return decoratorsOf(owner).flatMap((node) => {
    const expression = unwrap(node.expression);
    const call = expression.type === "CallExpression" ? expression : undefined;
    const path = exportOf(call?.callee ?? expression, "value", context);
    const name = DECORATORS.find((known) => path?.length === 1 && path[0] === known);
    if (!name) return [];
    const args = (call?.arguments ?? []).map((argument) => readArgument(unwrap(argument), context));
    return [{ name, place: placeOf(node), args, node }];
  });
}

export function hasForeignDecorator(node: t.Node, context: Context): boolean {
  return decoratorsOf(node).length > readDecorators(node, context).length;
}

function readArgument(node: t.Node, context: Context): Argument {
  const place = placeOf(node);
  if (node.type === "SpreadElement") return { place, kind: "spread" };
  if (node.type === "ObjectExpression")
    return { place, kind: "object", entries: node.properties.map(readEntry) };
  const value = stringOf(node);
  if (value !== undefined) return { place, kind: "string", value };
  const path = exportOf(node, "value", context);
  if (path?.length === 2 && path[0] === "CachingStrategy") return { place, kind: "strategy", name: path[1]! };
  return { place, kind: "other" };
}

function readEntry(node: t.ObjectExpression["properties"][number]): Entry {
  const key = node.type === "SpreadElement" ? undefined : keyOf(node);
  const value = node.type === "ObjectProperty" ? stringOf(unwrap(node.value)) : undefined;
  return { key, value };
}
