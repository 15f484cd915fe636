import type * as t from "@babel/types";
import type { Place } from "./model.js";

// Reading syntax trees, in the shapes of both Babel 7 and Babel 8.

const NOT_CHILDREN = new Set(["loc", "extra", "leadingComments", "innerComments", "trailingComments"]);

function isNode(value: unknown): value is t.Node {
  return typeof (value as Partial<t.Node> | null | undefined)?.type === "string";
}

export function forEachChild(node: t.Node, visit: (child: t.Node) => void): void {
  // Not `for in`, which the enumerable method of Babel 7's nodes puts on a slow path.
  for (const key of Object.keys(node)) {
    const value: unknown = node[key as keyof t.Node];
    if (typeof value !== "object" || value === null || NOT_CHILDREN.has(key)) continue;
    if (Array.isArray(value)) {
      for (const element of value as unknown[]) if (isNode(element)) visit(element);
    } else if (isNode(value)) {
      visit(value);
    }
  }
}

/** Visits `node` and everything in it. */
export function walk(node: t.Node, visit: (node: t.Node) => void): void {
  visit(node);
  forEachChild(node, (child) => walk(child, visit));
}

/** Adds every identifier in `node` to `names`. `withProperties` includes the `x` of `a.x`. */
export function collectNames(node: t.Node, names: Set<string>, withProperties = true): void {
  if (!withProperties && isMember(node) && !node.computed) return collectNames(node.object, names, false);
  if (node.type === "Identifier" || node.type === "JSXIdentifier") names.add(node.name);
  if (node.type === "TSTypeParameter") names.add(typeParameterName(node));
  if (node.type === "PrivateName") names.add(`#${node.id.name}`);
  if (node.type === "PrivateName" || node.type === "MetaProperty") return;
  forEachChild(node, (child) => collectNames(child, names, withProperties));
}

export function placeOf({ loc }: t.Node): Place {
  return { line: loc?.start.line ?? 1, column: (loc?.start.column ?? 0) + 1 };
}

/** An expression without the parentheses and type assertions around it. */
export function unwrap(node: t.Node): t.Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSInstantiationExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return unwrap(node.expression);
    default:
      return node;
  }
}

/**
 * The value of a string literal, or of a template that has no substitutions.
 * None if it has half a surrogate pair, which the SWC plugin's strings cannot hold.
 */
export function stringOf(node: t.Node): string | undefined {
  if (node.type === "ParenthesizedExpression") return stringOf(node.expression);
  const isPlainTemplate = node.type === "TemplateLiteral" && node.quasis.length === 1;
  const value = node.type === "StringLiteral" ? node.value : isPlainTemplate && node.quasis[0]?.value.cooked;
  return typeof value === "string" && value.isWellFormed() ? value : undefined;
}

/** The name of a property or class member, unless it is computed or a number. */
export function keyOf({ key, computed }: { key: t.Node; computed?: boolean | null }): string | undefined {
  if (computed) return undefined;
  if (key.type === "PrivateName") return `#${key.id.name}`;
  return key.type === "Identifier" ? key.name : stringOf(key);
}

export function isMember(node: t.Node): node is t.MemberExpression | t.OptionalMemberExpression {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

/** The `x` of `a.x`, `a["x"]` or `a.#x`. */
export function propertyOf({
  property,
  computed,
}: t.MemberExpression | t.OptionalMemberExpression): string | undefined {
  return computed ? stringOf(property) : keyOf({ key: property });
}

/** The names of `a.b.c`, as an expression or as a type. */
export function pathOf(wrapped: t.Node): string[] | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return [node.name];
  if (node.type !== "TSQualifiedName" && node.type !== "MemberExpression") return undefined;
  const head = pathOf(node.type === "TSQualifiedName" ? node.left : node.object);
  const last = node.type === "TSQualifiedName" ? node.right.name : propertyOf(node);
  return head && last !== undefined ? [...head, last] : undefined;
}

export function typeOf(annotation: t.Node | null | undefined): t.TSType | undefined {
  return annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
}

export function typeArgumentsOf(node: t.TSTypeReference): t.TSType[] {
  const { typeArguments } = node as { typeArguments?: t.TSTypeParameterInstantiation };
  return (typeArguments ?? node.typeParameters)?.params ?? [];
}

export function typeParameterName(node: t.TSTypeParameter): string {
  const name = node.name as string | t.Identifier;
  return typeof name === "string" ? name : name.name;
}

/** The `./x` of `import("./x").X`. */
export function specifierOf(node: t.TSImportType): string | undefined {
  const source = (node as { source?: t.Node }).source ?? (node.argument as t.Node);
  return stringOf(source.type === "TSLiteralType" ? source.literal : source);
}

/** What a pattern binds or assigns: identifiers and member expressions. */
export function targetsOf(pattern: t.Node): t.Node[] {
  const node = unwrap(pattern);
  switch (node.type) {
    case "ArrayPattern":
      return node.elements.flatMap((element) => (element ? targetsOf(element) : []));
    case "ObjectPattern":
      return node.properties.flatMap(targetsOf);
    case "ObjectProperty":
      return targetsOf(node.value);
    case "AssignmentPattern":
      return targetsOf(node.left);
    case "RestElement":
      return targetsOf(node.argument);
    case "TSParameterProperty":
      return targetsOf(node.parameter);
    default:
      return [node];
  }
}

export function decoratorsOf(node: t.Node): t.Decorator[] {
  const own = (node as { decorators?: t.Decorator[] | null }).decorators ?? [];
  return node.type === "AssignmentPattern" ? [...own, ...decoratorsOf(node.left)] : own;
}

export function constructorOf(type: t.Class): t.ClassMethod | undefined {
  return type.body.body.find(
    (member): member is t.ClassMethod => member.type === "ClassMethod" && member.kind === "constructor",
  );
}

export type FieldNode = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty;
export type MethodNode = t.ClassMethod | t.ClassPrivateMethod | t.TSDeclareMethod;

export function isField(node: t.Node): node is FieldNode {
  return (
    node.type === "ClassProperty" ||
    node.type === "ClassPrivateProperty" ||
    node.type === "ClassAccessorProperty"
  );
}

export function isMethod(node: t.Node): node is MethodNode {
  return node.type === "ClassMethod" || node.type === "ClassPrivateMethod" || node.type === "TSDeclareMethod";
}
