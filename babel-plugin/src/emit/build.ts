import type * as t from "@babel/types";

// Constructors for the syntax that is generated. Each call gives a new node, as Babel requires.

export const name = (text: string): t.Identifier => ({ type: "Identifier", name: text });
export const string = (value: string): t.StringLiteral => ({ type: "StringLiteral", value });
export const truth = (): t.BooleanLiteral => ({ type: "BooleanLiteral", value: true });
export const self = (): t.ThisExpression => ({ type: "ThisExpression" });
export const newTarget = (): t.MetaProperty => ({
  type: "MetaProperty",
  meta: name("new"),
  property: name("target"),
});
export const voidZero = (): t.UnaryExpression => ({
  type: "UnaryExpression",
  operator: "void",
  prefix: true,
  argument: { type: "NumericLiteral", value: 0 },
});

export const not = (argument: t.Expression): t.UnaryExpression => ({
  type: "UnaryExpression",
  operator: "!",
  prefix: true,
  argument,
});

export const array = (elements: t.Expression[]): t.ArrayExpression => ({ type: "ArrayExpression", elements });
export const strings = (values: readonly string[]): t.ArrayExpression => array(values.map(string));

const isPlainName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

export const nothing = (): t.NullLiteral => ({ type: "NullLiteral" });
export const spread = (argument: t.Expression): t.SpreadElement => ({ type: "SpreadElement", argument });
export const literal = (properties: t.ObjectExpression["properties"]): t.ObjectExpression => ({
  type: "ObjectExpression",
  properties,
});

/** `[key]: value` */
export const computedEntry = (key: t.Expression, value: t.Expression): t.ObjectProperty => ({
  type: "ObjectProperty",
  key,
  value,
  computed: true,
  shorthand: false,
});

/** `key: value`, for any key: a plain `__proto__` would set the prototype. */
export const entry = (key: string, value: t.Expression): t.ObjectProperty =>
  key === "__proto__"
    ? computedEntry(string(key), value)
    : { ...computedEntry(isPlainName(key) ? name(key) : string(key), value), computed: false };

/** An object literal, without the entries that have no value. */
export const object = (entries: Record<string, t.Expression | undefined>): t.ObjectExpression =>
  literal(Object.entries(entries).flatMap(([key, value]) => (value ? [entry(key, value)] : [])));

function isChain({ type }: t.Expression): boolean {
  return type === "OptionalMemberExpression" || type === "OptionalCallExpression";
}

function access(
  target: t.Expression,
  property: t.Expression,
  computed: boolean,
  optional: boolean,
): t.Expression {
  return optional || isChain(target)
    ? { type: "OptionalMemberExpression", object: target, property, computed, optional }
    : { type: "MemberExpression", object: target, property, computed };
}

/** `target[key]` */
export const index = (target: t.Expression, key: t.Expression, optional = false): t.Expression =>
  access(target, key, true, optional);

/** `target.key`, or `target["key"]` where the key needs quotes. */
export const member = (target: t.Expression, key: string, optional = false): t.Expression =>
  isPlainName(key) ? access(target, name(key), false, optional) : index(target, string(key), optional);

export const call = (callee: t.Expression, args: t.Expression[]): t.CallExpression => ({
  type: "CallExpression",
  callee,
  arguments: args,
});

export const construct = (callee: t.Expression, args: t.Expression[]): t.NewExpression => ({
  type: "NewExpression",
  callee,
  arguments: args,
  typeParameters: null,
});

export const binary = (left: t.Expression, operator: "in", right: t.Expression): t.BinaryExpression => ({
  type: "BinaryExpression",
  operator,
  left,
  right,
});

export const logical = (
  left: t.Expression,
  operator: "||" | "??",
  right: t.Expression,
): t.LogicalExpression => ({
  type: "LogicalExpression",
  operator,
  left,
  right,
});

export const conditional = (
  test: t.Expression,
  consequent: t.Expression,
  alternate: t.Expression,
): t.ConditionalExpression => ({ type: "ConditionalExpression", test, consequent, alternate });

export const assign = (
  left: t.Expression,
  right: t.Expression,
  operator: "=" | "??=" = "=",
): t.AssignmentExpression => ({
  type: "AssignmentExpression",
  operator,
  left: left as t.LVal,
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
export const run = (expression: t.Expression): t.ExpressionStatement => ({
  type: "ExpressionStatement",
  expression,
});
export const give = (argument: t.Expression): t.ReturnStatement => ({
  type: "ReturnStatement",
  argument,
});
export const when = (test: t.Expression, consequent: t.Statement): t.IfStatement => ({
  type: "IfStatement",
  test,
  consequent,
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
export const privateField = (key: string, value: t.Expression): t.ClassPrivateProperty => ({
  type: "ClassPrivateProperty",
  key: { type: "PrivateName", id: name(key) },
  value,
  static: false,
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
  body: t.Statement[],
): t.ClassMethod | t.ClassPrivateMethod {
  const rest = {
    kind,
    params: kind === "set" ? [name("value")] : [],
    body: block(body),
    static: false,
    computed: false,
    generator: false,
    async: false,
  };
  if (key.type === "PrivateName")
    return { type: "ClassPrivateMethod", key: { type: "PrivateName", id: name(key.id.name) }, ...rest };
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
