import type * as t from "@babel/types";

// Constructors for the syntax that is generated. Each call gives a new node, as Babel requires.

export const name = (text: string): t.Identifier => ({ type: "Identifier", name: text });
export const string = (value: string): t.StringLiteral => ({ type: "StringLiteral", value });
export const number = (value: number): t.NumericLiteral => ({ type: "NumericLiteral", value });
export const nullLiteral = (): t.NullLiteral => ({ type: "NullLiteral" });
export const self = (): t.ThisExpression => ({ type: "ThisExpression" });
export const array = (elements: t.Expression[]): t.ArrayExpression => ({ type: "ArrayExpression", elements });

/** `true`, or none for a flag that is not set. */
export const flag = (isSet: unknown): t.BooleanLiteral | undefined =>
  isSet ? { type: "BooleanLiteral", value: true } : undefined;

export const nonEmptyArray = (elements: t.Expression[]): t.ArrayExpression | undefined =>
  elements.length > 0 ? array(elements) : undefined;

const privateName = (key: string): t.PrivateName => ({ type: "PrivateName", id: name(key) });

const isPlainName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

export const literal = (properties: t.ObjectExpression["properties"]): t.ObjectExpression => ({
  type: "ObjectExpression",
  properties,
});

/** `key: value`, for any key. `__proto__` is computed, since a plain one would set the prototype. */
export function entry(key: string, value: t.Expression): t.ObjectProperty {
  const computed = key === "__proto__";
  const written = isPlainName(key) && !computed ? name(key) : string(key);
  return { type: "ObjectProperty", key: written, value, computed, shorthand: false };
}

/** An object literal, without the entries that have no value. */
export const object = (entries: Record<string, t.Expression | undefined>): t.ObjectExpression =>
  literal(Object.entries(entries).flatMap(([key, value]) => (value ? [entry(key, value)] : [])));

/** `target.key` or `target?.key`, with brackets where the key needs quotes. */
export function member(target: t.Expression, key: string, optional = false): t.Expression {
  const computed = !isPlainName(key);
  const property = computed ? string(key) : name(key);
  return optional || target.type === "OptionalMemberExpression"
    ? { type: "OptionalMemberExpression", object: target, property, computed, optional }
    : { type: "MemberExpression", object: target, property, computed };
}

/** `target[key]` */
export const index = (target: t.Expression, key: t.Expression): t.MemberExpression => ({
  type: "MemberExpression",
  object: target,
  property: key,
  computed: true,
});

/** `target.#key` */
export const privateMember = (target: t.Expression, key: string): t.MemberExpression => ({
  type: "MemberExpression",
  object: target,
  property: privateName(key),
  computed: false,
});

export const call = (callee: t.Expression, args: t.Expression[]): t.CallExpression => ({
  type: "CallExpression",
  callee,
  arguments: args,
});

/** Tells bundlers that they may drop a call whose result is not used. */
export const pure = (node: t.Expression): t.Expression => ({
  ...node,
  leadingComments: [{ type: "CommentBlock", value: "#__PURE__" }],
});

export const assign = (variable: string, right: t.Expression): t.AssignmentExpression => ({
  type: "AssignmentExpression",
  operator: "=",
  left: name(variable),
  right,
});

export const sequence = (expressions: t.Expression[]): t.SequenceExpression => ({
  type: "SequenceExpression",
  expressions,
});

export const arrow = (params: string[], body: t.Expression): t.ArrowFunctionExpression => ({
  type: "ArrowFunctionExpression",
  params: params.map(name),
  body,
  expression: true,
  async: false,
});

export const block = (body: t.Statement[]): t.BlockStatement => ({
  type: "BlockStatement",
  body,
  directives: [],
});
export const expressionStatement = (expression: t.Expression): t.ExpressionStatement => ({
  type: "ExpressionStatement",
  expression,
});
export const returnStatement = (argument: t.Expression): t.ReturnStatement => ({
  type: "ReturnStatement",
  argument,
});

export const declare = (
  kind: "const" | "let",
  id: string,
  init: t.Expression | null = null,
): t.VariableDeclaration => ({
  type: "VariableDeclaration",
  kind,
  declarations: [{ type: "VariableDeclarator", id: name(id), init }],
});

/** `[key] = value;` */
export const field = (key: t.Expression, value: t.Expression, isStatic = false): t.ClassProperty => ({
  type: "ClassProperty",
  key,
  value,
  computed: true,
  static: isStatic,
});

/** `#key = value;` */
export const privateField = (key: string, value: t.Expression, isStatic = false): t.ClassPrivateProperty => ({
  type: "ClassPrivateProperty",
  key: privateName(key),
  value,
  static: isStatic,
});

/** `[key]() { body }` */
export const method = (key: t.Expression, body: t.BlockStatement, isStatic = false): t.ClassMethod => ({
  type: "ClassMethod",
  kind: "method",
  key,
  params: [],
  body,
  computed: true,
  static: isStatic,
  generator: false,
  async: false,
});

/** A getter or setter with the key of an existing member. */
export function accessor(
  kind: "get" | "set",
  key: t.Expression | t.PrivateName,
  params: string[],
  body: t.Statement[],
): t.ClassMethod | t.ClassPrivateMethod {
  const rest = {
    kind,
    params: params.map(name),
    body: block(body),
    static: false,
    computed: false,
    generator: false,
    async: false,
  };
  if (key.type === "PrivateName")
    return { type: "ClassPrivateMethod", key: privateName(key.id.name), ...rest };
  return {
    type: "ClassMethod",
    key: key.type === "Identifier" ? name(key.name) : string((key as t.StringLiteral).value),
    ...rest,
  };
}

/** `import * as local from "specifier"`, or `import local = require("specifier")`. */
export function importAll(local: string, specifier: string, isRequired: boolean): t.Statement {
  if (isRequired) {
    const moduleReference: t.TSExternalModuleReference = {
      type: "TSExternalModuleReference",
      expression: string(specifier),
    };
    return {
      type: "TSImportEqualsDeclaration",
      id: name(local),
      moduleReference,
      importKind: "value",
      isExport: false,
    };
  }
  const specifiers: t.ImportNamespaceSpecifier[] = [{ type: "ImportNamespaceSpecifier", local: name(local) }];
  return { type: "ImportDeclaration", specifiers, source: string(specifier), importKind: "value" };
}
