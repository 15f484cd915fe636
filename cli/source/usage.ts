import type * as t from "@babel/types";
import {
  forEachChild,
  keyOf,
  pathOf,
  propertyOf,
  specifierOf,
  targetsOf,
  unwrap,
} from "../../babel-plugin/src/syntax.js";
import type { Bindings } from "./bindings.js";

/** A name that may stand for a class, where it is used as a value. */
export interface Reference {
  readonly node: t.Node;
  /** The last identifier of `a.b.C`. */
  readonly name: t.Identifier;
  /** The `new` that it is the class of, or the call or element that it is passed to. */
  readonly call: t.CallExpression | t.NewExpression | t.JSXOpeningElement | undefined;
}

/** `object.name = …`, or the like. */
export interface Assignment {
  readonly object: t.Node;
  /** `undefined` if the name is computed. */
  readonly name: string | undefined;
}

/** What a file does with classes and objects, beyond declaring them. */
export interface Usage {
  readonly references: readonly Reference[];
  /** The calls that have a plain name for their callee. */
  readonly calls: readonly t.CallExpression[];
  /** The JSX elements that have a `module` attribute. */
  readonly elements: readonly t.JSXOpeningElement[];
  readonly assignments: readonly Assignment[];
  /** For each variable, whether all that it ever holds comes straight from `new`. */
  readonly holdsOnlyNew: ReadonlyMap<string, boolean>;
  /** The exported name behind each import that is renamed. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Where each specifier is written. */
  readonly specifiers: ReadonlyMap<string, t.Node>;
  /** The names that a variable or parameter may shadow somewhere in the file. */
  readonly shadowed: ReadonlySet<string>;
  readonly hasRequire: boolean;
  readonly hasDecorators: boolean;
}

export function readUsage(program: t.Program, bindings: Bindings): Usage {
  const reader = new Reader(bindings);
  reader.visit(program);
  return reader;
}

/** Functions that write to their first argument under names that are not followed here. */
const WRITERS = new Set(["Object.defineProperty", "Object.defineProperties", "Reflect.set"]);

/** The keys under which other injectors take tokens, as in `{ provide: Core, inject: [Db] }`. */
const TOKEN_KEYS = new Set(["provide", "inject", "deps", "exports", "token", "useExisting", "useToken"]);

class Reader implements Usage {
  readonly references: Reference[] = [];
  readonly calls: t.CallExpression[] = [];
  readonly elements: t.JSXOpeningElement[] = [];
  readonly assignments: Assignment[] = [];
  readonly holdsOnlyNew = new Map<string, boolean>();
  readonly renamed = new Map<string, string>();
  readonly specifiers = new Map<string, t.Node>();
  readonly shadowed = new Set<string>();
  hasRequire = false;
  hasDecorators = false;
  readonly #bindings: Bindings;
  /** The names that only identify a class to another injector. */
  readonly #tokens = new Set<t.Node>();

  constructor(bindings: Bindings) {
    this.#bindings = bindings;
  }

  readonly visit = (node: t.Node): void => {
    switch (node.type) {
      case "Identifier":
        if (node.decorators || node.typeAnnotation) break;
        return;
      case "ImportDeclaration":
        return this.#import(node);
      case "TSExternalModuleReference":
        this.hasRequire = true;
        return void this.specifiers.set(node.expression.value, node.expression);
      case "ExportAllDeclaration":
      case "ExportNamedDeclaration":
        if (node.source) this.specifiers.set(node.source.value, node.source);
        break;
      case "TSImportType":
        this.specifiers.set(specifierOf(node) ?? "", node.argument);
        break;
      case "Decorator":
        this.hasDecorators = true;
        break;
      case "CallExpression":
        this.#call(node);
        break;
      case "JSXOpeningElement":
        if (attributeOf(node, "module")) this.elements.push(node);
        for (const value of node.attributes.map(valueOf)) if (value) this.#refer(value, node);
        break;
      case "ObjectProperty":
        if (TOKEN_KEYS.has(keyOf(node) ?? "")) this.#addTokens(node.value);
        this.#refer(node.value);
        break;
      case "NewExpression":
        this.#refer(node.callee, node);
        for (const argument of node.arguments) this.#refer(argument);
        break;
      case "AssignmentExpression":
        this.#store(node.left, node.right);
        break;
      case "VariableDeclarator":
        if (node.init) this.#store(node.id, node.init);
        break;
      case "ForOfStatement":
        this.#store(node.left.type === "VariableDeclaration" ? node.left.declarations[0]!.id : node.left);
        break;
      default:
        if (
          "id" in node &&
          node.id?.type === "Identifier" &&
          this.#bindings.locals.get(node.id.name) !== node
        )
          this.shadowed.add(node.id.name);
        if ("params" in node) for (const parameter of node.params) this.#store(parameter);
        for (const value of valuesPassedOnBy(node)) if (value) this.#refer(value);
    }
    forEachChild(node, this.visit);
  };

  #import({ source, specifiers }: t.ImportDeclaration): void {
    if (specifiers.length > 0) this.specifiers.set(source.value, source);
    for (const specifier of specifiers) {
      if (specifier.type === "ImportSpecifier" && specifier.imported.start !== specifier.local.start)
        this.renamed.set(specifier.local.name, keyOf({ key: specifier.imported }) ?? "");
    }
  }

  #call(node: t.CallExpression): void {
    const callee = pathOf(node.callee)?.join(".");
    const [object, ...others] = node.arguments;
    if (callee !== undefined) this.calls.push(node);
    const last = lastNameOf(node.callee)?.name ?? "";
    const isMerge = callee === "Object.assign" || (this.renamed.get(last) ?? last) === "override";
    if (object && (isMerge || WRITERS.has(callee ?? ""))) {
      const names = isMerge ? others.flatMap(keysIn) : [undefined];
      for (const name of names) this.assignments.push({ object: unwrap(object), name });
    }
    if (last === "forwardRef" && object?.type === "ArrowFunctionExpression") this.#addTokens(object.body);
    // An assertion about a class does not create one.
    if (/instanceof$/i.test(last)) return;
    for (const argument of node.arguments) this.#refer(argument, node);
  }

  #store(pattern: t.Node, value?: t.Node): void {
    if (value) this.#refer(value);
    for (const target of targetsOf(pattern)) {
      if (target.type === "MemberExpression") {
        this.assignments.push({ object: unwrap(target.object), name: propertyOf(target) });
      } else if (target.type === "Identifier") {
        this.shadowed.add(target.name);
        const isNew = target === pattern && !!value && unwrap(value).type === "NewExpression";
        this.holdsOnlyNew.set(target.name, isNew && (this.holdsOnlyNew.get(target.name) ?? true));
      }
    }
  }

  #addTokens(value: t.Node): void {
    const node = unwrap(value);
    for (const token of node.type === "ArrayExpression" ? node.elements : [node])
      if (token) this.#tokens.add(unwrap(token));
  }

  #refer(wrapped: t.Node, call?: Reference["call"]): void {
    const node = unwrap(wrapped);
    if (this.#tokens.has(node)) return;
    const name = lastNameOf(node);
    const isConstructed = call?.type === "NewExpression";
    // Only capitalized names are taken for classes. To ask TypeScript about every variable would take longer than
    // the rest of the check.
    if (name && (isConstructed || /^[_$]*\p{Lu}/u.test(name.name)))
      this.references.push({ node, name, call });
  }
}

/** The `c` of `c` or `a.b.c`. */
export function lastNameOf(wrapped: t.Node): t.Identifier | undefined {
  const node = unwrap(wrapped);
  const last = node.type === "MemberExpression" && !node.computed ? node.property : node;
  return last.type === "Identifier" ? last : undefined;
}

/** The expression that a JSX element has for an attribute. */
export function attributeOf({ attributes }: t.JSXOpeningElement, name: string): t.Node | undefined {
  const attribute = attributes.find((each) => each.type === "JSXAttribute" && each.name.name === name);
  return attribute && valueOf(attribute);
}

function valueOf(attribute: t.JSXAttribute | t.JSXSpreadAttribute): t.Node | undefined {
  const value = attribute.type === "JSXAttribute" ? attribute.value : undefined;
  return value?.type === "JSXExpressionContainer" ? value.expression : undefined;
}

function keysIn(node: t.Node): (string | undefined)[] {
  if (node.type !== "ObjectExpression") return [undefined];
  return node.properties.map((property) => (property.type === "SpreadElement" ? undefined : keyOf(property)));
}

function valuesPassedOnBy(node: t.Node): readonly (t.Node | null | undefined)[] {
  switch (node.type) {
    case "ArrayExpression":
      return node.elements;
    case "ArrowFunctionExpression":
      return [node.body];
    case "AssignmentPattern":
      return [node.right];
    case "ClassProperty":
      return [node.value];
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "LogicalExpression":
      return [node.left, node.right];
    case "OptionalCallExpression":
      return node.arguments;
    case "ReturnStatement":
      return [node.argument];
    default:
      return [];
  }
}
