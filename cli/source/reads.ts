import type * as t from "@babel/types";
import { ownMemberOf } from "../../babel-plugin/src/analyze/effects.js";
import { forEachChild, keyOf, propertyOf, unwrap, walk } from "../../babel-plugin/src/syntax.js";

// The plugin's `uses` lists what code may read. A cycle can be proved only from what it must read.

/** `this.a.b`, or `this.a.b()`. */
export interface Read {
  readonly path: readonly string[];
  readonly isCall: boolean;
}

/** The members of `this` that some code is certain to read before it returns or first awaits. */
export function eagerReadsOf(code: t.Node): Read[] {
  const reads: Read[] = [];
  let mayHaveLeft = false;

  const skip = (node: t.Node): void =>
    walk(node, ({ type }) => {
      mayHaveLeft ||= type === "ReturnStatement" || type === "AwaitExpression";
    });

  const visit = (node: t.Node): void => {
    if (mayHaveLeft || isDeferred(node)) return;
    const callee = node.type === "CallExpression" ? node.callee : undefined;
    const path = ownPathOf(callee ?? node);
    if (path) {
      if (node.type === "CallExpression") node.arguments.forEach(visit);
      if (!mayHaveLeft) reads.push({ path, isCall: !!callee });
      return;
    }
    if (node.type === "VariableDeclarator" && node.init?.type === "ThisExpression") {
      const properties = node.id.type === "ObjectPattern" ? node.id.properties : [];
      const names = properties.flatMap((each) => (each.type === "ObjectProperty" ? (keyOf(each) ?? []) : []));
      return void reads.push(...names.map((name) => ({ path: [name], isCall: false })));
    }
    const certain = certainPartsOf(node);
    if (certain) {
      certain.forEach(visit);
      return forEachChild(node, (child) => (certain.includes(child) ? undefined : skip(child)));
    }
    forEachChild(node, visit);
    mayHaveLeft ||= ["AwaitExpression", "ReturnStatement", "ThrowStatement"].includes(node.type);
  };
  visit(code);
  return reads;
}

export function ownPathOf(wrapped: t.Node): string[] | undefined {
  const node = unwrap(wrapped);
  if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return undefined;
  // `super.x` may be a different member from `this.x`.
  if (node.object.type === "Super") return undefined;
  const own = ownMemberOf(node);
  if (own !== undefined) return [own];
  const [head, last] = [ownPathOf(node.object), propertyOf(node)];
  return head && last !== undefined ? [...head, last] : undefined;
}

export function isDeferred({ type }: t.Node): boolean {
  return /Function|^Class(Declaration|Expression)$|^ObjectMethod$/.test(type);
}

/** For a node with conditional parts, the parts that always run. Returns `undefined` for any other node. */
export function certainPartsOf(node: t.Node): t.Node[] | undefined {
  switch (node.type) {
    case "ConditionalExpression":
    case "IfStatement":
    case "WhileStatement":
      return [node.test];
    case "LogicalExpression":
      return [node.left];
    case "AssignmentExpression":
      return ["??=", "||=", "&&="].includes(node.operator) ? [] : [node.right];
    case "ForInStatement":
    case "ForOfStatement":
      return [node.right];
    case "SwitchStatement":
      return [node.discriminant];
    case "OptionalCallExpression":
      return [node.callee];
    case "OptionalMemberExpression":
      return [node.object];
    case "AssignmentPattern":
    case "DoWhileStatement":
    case "ForStatement":
    case "LabeledStatement":
    case "TryStatement":
      return [];
    default:
      return undefined;
  }
}

/** Every `this.a.b` that some code may read, at its full length. */
export function pathsReadBy(code: t.Node): string[][] {
  const paths: string[][] = [];
  const visit = (node: t.Node): void => {
    const path = ownPathOf(node);
    if (path) paths.push(path);
    else forEachChild(node, visit);
  };
  visit(code);
  return paths;
}
