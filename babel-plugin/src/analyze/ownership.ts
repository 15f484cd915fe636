import type * as t from "@babel/types";
import { decoratorOf, type Ownership } from "../model.js";
import { forEachChild, isMember, isMethod, keyOf, stringOf, targetsOf, unwrap } from "../syntax.js";
import type { Context } from "./context.js";
import { readDecorators } from "./decorators.js";
import { isSelf } from "./effects.js";
import { type Flow, usedBy } from "./flow.js";

// A module finalizes what its `@cached` getters made, but not what they took from another object.
// These facts about a getter's code let the runtime tell the two apart.

export function readOwnership(
  name: string,
  body: t.BlockStatement,
  type: t.Class,
  flow: Flow,
  context: Context,
): Ownership {
  if (isAlias(body)) return { isAlias: true, properties: [] };
  const properties = new Set<string>();
  const reached = new Set(usedBy(name, flow));
  if (reached.size > 0) collectProperties([body], properties);
  for (const used of reached) {
    const method = plainMethodOf(type, used, context);
    if (!method) continue;
    collectProperties([...method.params, method.body], properties);
    for (const next of usedBy(used, flow)) reached.add(next);
  }
  return { isAlias: false, properties: [...properties].toSorted() };
}

/** Whether a body is only `return this.a.b[c]`. */
function isAlias({ body, directives }: t.BlockStatement): boolean {
  const [only, ...others] = [...directives, ...body];
  if (only?.type !== "ReturnStatement" || !only.argument || others.length > 0) return false;
  let node = unwrap(only.argument);
  while (isMember(node)) node = unwrap(node.object);
  return node.type === "ThisExpression";
}

/** The instance method or getter of that name, unless it is `@cached`. */
function plainMethodOf(
  type: t.Class,
  name: string,
  context: Context,
): t.ClassMethod | t.ClassPrivateMethod | undefined {
  return type.body.body
    .filter(isMethod)
    .filter((member) => member.type !== "TSDeclareMethod")
    .find(
      (member) =>
        (member.kind === "get" || member.kind === "method") &&
        !member.static &&
        keyOf(member) === name &&
        !decoratorOf({ decorators: readDecorators(member, context) }, "cached"),
    );
}

/** Adds the names of the properties that some code reads from objects other than `this`. */
function collectProperties(code: readonly t.Node[], names: Set<string>): void {
  /** Members that are called or assigned, and patterns that take `this` apart. */
  const ignored = new Set<t.Node>();
  const add = (key: t.Node, isComputed: boolean): void => {
    const name = key.type === "Identifier" && !isComputed ? key.name : literalOf(key);
    if (name !== undefined) names.add(name);
  };
  const visit = (node: t.Node): void => {
    if (HERITAGE.has(node.type)) return;
    for (const child of notReadBy(node)) ignored.add(child);
    if (isMember(node) && !ignored.has(node) && !isSelf(node.object)) add(node.property, node.computed);
    if (node.type === "ObjectPattern" && !ignored.has(node))
      for (const entry of node.properties)
        if (entry.type === "ObjectProperty") add(entry.key, entry.computed);
    forEachChild(node, visit);
  };
  code.forEach(visit);
}

/** The types after `implements` and an interface's `extends`, which Babel 8 writes as expressions. */
const HERITAGE = new Set(["TSExpressionWithTypeArguments", "TSClassImplements", "TSInterfaceHeritage"]);

function notReadBy(node: t.Node): t.Node[] {
  switch (node.type) {
    case "CallExpression":
    case "NewExpression":
    case "OptionalCallExpression":
      return [unwrap(node.callee)];
    case "TaggedTemplateExpression":
      return [unwrap(node.tag)];
    case "AssignmentExpression":
      return node.operator === "="
        ? [...targetsOf(node.left), ...(isSelf(node.right) ? [node.left] : [])]
        : [];
    case "VariableDeclarator":
      return node.init && isSelf(node.init) ? [node.id] : [];
    default:
      return [];
  }
}

/** The key that a string or an array index stands for. */
function literalOf(wrapped: t.Node): string | undefined {
  const node = unwrap(wrapped);
  const isIndex = node.type === "NumericLiteral" && Number.isSafeInteger(node.value);
  return isIndex ? String(node.value) : stringOf(node);
}
