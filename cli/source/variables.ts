import type * as t from "@babel/types";
import { forEachChild } from "../../babel-plugin/src/syntax.js";

export interface VariableUse {
  readonly node: t.Identifier;
  /** It stands in `{ name }`, where it is the name of a property too. */
  readonly isShorthand: boolean;
}

export const isIdentifierName = (name: string): boolean =>
  /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);

/**
 * Every variable of some name in a function, whether it is declared or used there. Inner variables that shadow a
 * parameter are included, so renaming all of them to an unused name keeps the meaning.
 */
export function variablesNamed(name: string, { params, body }: t.ClassMethod): VariableUse[] {
  const uses: VariableUse[] = [];
  const visit = (node: t.Node, isShorthand = false): void => {
    if (node.type === "Identifier" && node.name === name) uses.push({ node, isShorthand });
    const { computed, key, property, label, shorthand } = node as Partial<
      t.ObjectProperty & { property: t.Node; label: t.Node }
    >;
    forEachChild(node, (child) => {
      const isPropertyName = !computed && (child === key || child === property);
      if (isPropertyName || child === label || !mayNameVariable(child, node)) return;
      visit(child, !!shorthand || (isShorthand && node.type === "AssignmentPattern" && child === node.left));
    });
  };
  for (const part of [...params, body]) visit(part);
  return uses;
}

/** A name in a type is a variable only after `typeof`. A parameter's decorator cannot see the parameter. */
function mayNameVariable(child: t.Node, parent: t.Node): boolean {
  if (parent.type === "TSTypeReference") return child !== parent.typeName;
  if (parent.type === "TSQualifiedName") return child !== parent.right;
  return child.type !== "Decorator";
}
