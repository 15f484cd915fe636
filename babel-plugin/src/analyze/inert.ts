import type * as t from "@babel/types";
import { constructorOf, decoratorsOf, isField, isMethod, unwrap } from "../syntax.js";
import { readDecorators } from "./decorators.js";
import { ownMemberOf } from "./effects.js";
import type { Context } from "./context.js";

// An inert class can be given its owner after `new`, and cannot be part of a circle, so generated
// code builds it without the runtime's bookkeeping. When in doubt, a class is not inert.

const COLLECTIONS = new Set(["Map", "Set", "WeakMap", "WeakSet"]);

export function isInert(type: t.Class, context: Context): boolean {
  const members = type.body.body;
  const constructor = constructorOf(type);
  const isValue = (node: t.Node): boolean => isInertValue(node, context);
  const isStore = (statement: t.Statement): boolean => {
    const node = statement.type === "ExpressionStatement" ? unwrap(statement.expression) : statement;
    if (node.type === "StringLiteral") return true;
    if (node.type !== "AssignmentExpression" || node.operator !== "=") return false;
    return ownMemberOf(unwrap(node.left)) !== undefined && isValue(node.right);
  };
  const isParameter = (node: t.Node): boolean => {
    if (node.type === "TSParameterProperty") return isParameter(node.parameter);
    return node.type === "AssignmentPattern"
      ? isParameter(node.left) && isValue(node.right)
      : node.type === "Identifier";
  };
  return (
    !type.superClass &&
    [type, ...members, ...(constructor?.params ?? [])].every((node) => !hasForeignDecorator(node, context)) &&
    members.every((member) => !isMethod(member) || member.kind !== "set") &&
    members.every((member) => !isField(member) || member.static || !member.value || isValue(member.value)) &&
    (!constructor || (constructor.params.every(isParameter) && constructor.body.body.every(isStore)))
  );
}

export function hasForeignDecorator(node: t.Node, context: Context): boolean {
  return decoratorsOf(node).length > readDecorators(node, context).length;
}

function isInertValue(wrapped: t.Node, context: Context): boolean {
  const node = unwrap(wrapped);
  switch (node.type) {
    case "ArrowFunctionExpression":
    case "BigIntLiteral":
    case "BooleanLiteral":
    case "FunctionExpression":
    case "Identifier":
    case "NullLiteral":
    case "NumericLiteral":
    case "RegExpLiteral":
    case "StringLiteral":
      return true;
    case "TemplateLiteral":
      return node.expressions.length === 0;
    case "UnaryExpression":
    case "UpdateExpression":
      return isInertValue(node.argument, context);
    case "ArrayExpression":
      return node.elements.every((element) => !element || isInertValue(element, context));
    case "ObjectExpression":
      return node.properties.every(
        (property) =>
          property.type === "ObjectProperty" && !property.computed && isInertValue(property.value, context),
      );
    case "NewExpression": {
      const callee = unwrap(node.callee);
      const name = callee.type === "Identifier" ? callee.name : "";
      return COLLECTIONS.has(name) && node.arguments.length === 0 && !context.scope.find(name, "value");
    }
    default:
      return false;
  }
}
