import type * as t from "@babel/types";
import { forEachChild, isField, isMember, keyOf, propertyOf, targetsOf, unwrap, walk } from "../syntax.js";

/** What some code does with `this`. */
export interface Effects {
  readonly reads: Set<string>;
  /** Assigned as the code runs. */
  readonly assigns: Set<string>;
  /** Assigned in an arrow function, which may run later or never. */
  readonly mayAssign: Set<string>;
}

/** Recorded as a read when `this` is passed to other code, which may read any member. */
export const ANYTHING = "*";

/** `+=` and the like need a value to be there already. */
const FILLING_OPERATORS = new Set(["=", "??=", "||="]);

export function effectsOf(code: readonly t.Node[]): Effects {
  const effects: Effects = { reads: new Set(), assigns: new Set(), mayAssign: new Set() };
  const written = new Set<t.Node>();
  let assigned = effects.assigns;

  const visit = (node: t.Node): void => {
    for (const target of filledBy(node)) {
      const name = ownMemberOf(target);
      if (name !== undefined) assigned.add(name);
      if (node.type !== "AssignmentExpression" || node.operator === "=") written.add(target);
    }
    const name = ownMemberOf(node);
    if (name !== undefined) {
      if (!written.has(node)) effects.reads.add(name);
    } else if (node.type === "ThisExpression" || node.type === "Super") {
      effects.reads.add(ANYTHING);
    } else if (
      node.type === "VariableDeclarator" &&
      node.id.type === "ObjectPattern" &&
      node.init &&
      isSelf(node.init)
    ) {
      for (const property of node.id.properties) {
        effects.reads.add((property.type === "ObjectProperty" ? keyOf(property) : undefined) ?? ANYTHING);
      }
      visit(node.id);
    } else if (node.type === "CallExpression" && node.callee.type === "Super") {
      node.arguments.forEach(visit);
    } else if (node.type === "ArrowFunctionExpression") {
      const outer = assigned;
      assigned = effects.mayAssign;
      forEachChild(node, visit);
      assigned = outer;
    } else if (!hasOwnThis(node)) {
      forEachChild(node, visit);
    }
  };
  code.forEach(visit);
  return effects;
}

/** The `#names` that anything in a class assigns, on any object. */
export function assignedPrivateNames(type: t.Class): Set<string> {
  const names = new Set<string>();
  if (!type.body.body.some((member) => isField(member) && member.key.type === "PrivateName")) return names;
  walk(type.body, (node) => {
    for (const target of filledBy(node)) {
      if (target.type === "MemberExpression" && target.property.type === "PrivateName")
        names.add(propertyOf(target)!);
    }
  });
  return names;
}

function filledBy(node: t.Node): t.Node[] {
  const fills =
    node.type === "ForInStatement" ||
    node.type === "ForOfStatement" ||
    (node.type === "AssignmentExpression" && FILLING_OPERATORS.has(node.operator));
  return fills ? targetsOf(node.left) : [];
}

export function isSelf(node: t.Node): boolean {
  const { type } = unwrap(node);
  return type === "ThisExpression" || type === "Super";
}

/** The `x` of `this.x` or `super.x`. */
export function ownMemberOf(node: t.Node): string | undefined {
  return isMember(node) && isSelf(node.object) ? propertyOf(node) : undefined;
}

function hasOwnThis({ type }: t.Node): boolean {
  return [
    "ClassDeclaration",
    "ClassExpression",
    "FunctionDeclaration",
    "FunctionExpression",
    "ObjectMethod",
  ].includes(type);
}
