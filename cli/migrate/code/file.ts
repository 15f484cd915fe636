import type * as t from "@babel/types";
import { forEachChild, targetsOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { remember } from "../../maps.js";
import type { Source } from "../../source/source.js";

/** A syntax node, and the file that has it. */
export interface Located<Node extends t.Node = t.Node> {
  readonly file: File;
  readonly node: Node;
}

/** A name that the project declares. */
export interface Declared extends Located {
  readonly name: string;
  readonly isTopLevel: boolean;
}

/** One of the user's files, indexed so that its nodes can be followed upwards and its names looked up. */
export class File {
  readonly source: Source;
  /** The identifiers that use a name, as a value or as a type. */
  readonly references: (t.Identifier | t.JSXIdentifier)[] = [];
  readonly calls: t.CallExpression[] = [];
  readonly classes: t.Class[] = [];
  /** Every name that the file declares, imports or uses. */
  readonly names: Set<string>;
  readonly #parents = new Map<t.Node, t.Node>();
  readonly #scopes = new Map<t.Node, Map<string, Declared>>();
  readonly #declaringNodes = new Set<t.Node>();

  constructor(source: Source) {
    this.source = source;
    this.names = new Set(source.bindings.imports.keys());
    this.#visit(source.program);
  }

  at<Node extends t.Node>(node: Node): Located<Node> {
    return { file: this, node };
  }

  textOf(node: t.Node): string {
    return this.source.text.slice(node.start!, node.end!);
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.#parents.get(node);
  }

  /** The nodes around a node, from the nearest outwards. */
  ancestorsOf(node: t.Node): t.Node[] {
    const ancestors: t.Node[] = [];
    for (let parent = this.parentOf(node); parent; parent = this.parentOf(parent)) ancestors.push(parent);
    return ancestors;
  }

  /** An expression together with the type assertions around it. */
  withAssertions(node: t.Node): t.Node {
    const parent = this.parentOf(node);
    return parent && unwrap(parent) === unwrap(node) ? this.withAssertions(parent) : node;
  }

  topStatementOf(node: t.Node): t.Node {
    return this.ancestorsOf(node).at(-2) ?? node;
  }

  functionAround(node: t.Node): t.Function | undefined {
    return this.ancestorsOf(node).find(isFunction);
  }

  /** What a name means at a node, unless it is imported or global. */
  lookUp(name: string, from: t.Node): Declared | undefined {
    for (let scope: t.Node | undefined = from; scope; scope = this.parentOf(scope)) {
      const found = this.#scopes.get(scope)?.get(name);
      if (found) return found;
    }
    return undefined;
  }

  /** The references inside a node, in source order. */
  referencesIn(node: t.Node): (t.Identifier | t.JSXIdentifier)[] {
    const found: (t.Identifier | t.JSXIdentifier)[] = [];
    const visit = (each: t.Node): void => {
      if (this.#isReference(each)) found.push(each);
      forEachChild(each, visit);
    };
    visit(node);
    return found.toSorted((a, b) => a.start! - b.start!);
  }

  #visit(node: t.Node): void {
    if (node.type === "ImportDeclaration") return;
    this.#declareNamesOf(node);
    if (node.type === "CallExpression") this.calls.push(node);
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression") this.classes.push(node);
    if (this.#isReference(node)) {
      this.references.push(node);
      this.names.add(node.name);
    }
    forEachChild(node, (child) => {
      this.#parents.set(child, node);
      this.#visit(child);
    });
  }

  #declareNamesOf(node: t.Node): void {
    const block = (): t.Node => this.ancestorsOf(node).find(isBlock)!;
    if (isFunction(node)) for (const name of node.params.flatMap(targetsOf)) this.#declare(node, name, name);
    if (node.type === "CatchClause" && node.param)
      for (const name of targetsOf(node.param)) this.#declare(node, name, name);
    if (node.type === "VariableDeclarator") {
      const isHoisted = (this.parentOf(node) as t.VariableDeclaration).kind === "var";
      const scope = isHoisted ? (this.functionAround(node) ?? this.source.program) : block();
      for (const name of targetsOf(node.id)) this.#declare(scope, name, name === node.id ? node : name);
    } else if ("id" in node && node.id && node.type !== "PrivateName" && node.type !== "TSEnumMember") {
      this.#declare(node.type.endsWith("Expression") ? node : block(), node.id, node);
    }
  }

  #declare(scope: t.Node, id: t.Node, node: t.Node): void {
    if (id.type !== "Identifier") return;
    const { name } = id;
    this.#declaringNodes.add(id);
    this.names.add(name);
    const declared = remember(this.#scopes, scope, () => new Map<string, Declared>());
    // Where a type and a value share a name, as an interface and its token often do, the value counts.
    if (declared.has(name) && /^TS(Interface|TypeAlias|Module)Declaration$/.test(node.type)) return;
    declared.set(name, { file: this, node, name, isTopLevel: scope.type === "Program" });
  }

  #isReference(node: t.Node): node is t.Identifier | t.JSXIdentifier {
    if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return false;
    if (this.#declaringNodes.has(node)) return false;
    const parent = this.parentOf(node) as t.Node & Record<string, unknown>;
    if (parent.key === node || parent.property === node) return parent.computed === true;
    if (parent.type === "TSQualifiedName") return parent.left === node;
    if (parent.type === "ExportSpecifier") return parent.local === node;
    const isSignatureParameter = [
      parent.parameters,
      parent.type.startsWith("TSDeclare") && parent.params,
    ].some((list) => Array.isArray(list) && list.includes(node));
    return !isSignatureParameter && !/^(TSEnumMember|PrivateName|JSXAttribute)$/.test(parent.type);
  }
}

export function isFunction(node: t.Node): node is t.Function {
  return /^(Function\w+|ArrowFunctionExpression|ObjectMethod|Class(Private)?Method)$/.test(node.type);
}

export function contains(outer: t.Node, inner: t.Node): boolean {
  return outer.start! <= inner.start! && inner.end! <= outer.end!;
}

function isBlock({ type }: t.Node): boolean {
  return /^(Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For\w*Statement)$/.test(type);
}
