import type * as t from "@babel/types";
import { forEachChild, pathOf, targetsOf, typeParameterName, unwrap } from "../syntax.js";
import { type Binding, type Meaning, OTHER, Scope } from "./scope.js";

/** A class, with the scope and the top-level statement that contain it. */
export interface Site {
  readonly node: t.Class;
  readonly name: string;
  readonly scope: Scope;
  readonly statement: number;
}

const EVERY_MEANING: readonly Meaning[] = ["value", "type", "namespace"];

/** Finds the file's classes and fills its scopes. A name may be used before it is declared. */
export function survey(program: t.Program): readonly Site[] {
  const surveyor = new Surveyor();
  for (const statement of program.body) {
    surveyor.visit(statement);
    surveyor.statement++;
  }
  return surveyor.sites;
}

class Surveyor {
  readonly sites: Site[] = [];
  statement = 0;
  #scope = new Scope(undefined, true);
  /** The variable whose initializer is the class expression that comes next. */
  #variable: { name: string; value: t.Node } | undefined;

  readonly visit = (node: t.Node): void => {
    switch (node.type) {
      case "ImportDeclaration":
        return this.#import(node);
      case "TSImportEqualsDeclaration":
        return this.#importEquals(node);
      case "ClassDeclaration":
      case "ClassExpression":
        return this.#class(node);
      case "TSModuleDeclaration":
        return this.#namespace(node);
      case "TSInterfaceDeclaration":
      case "TSTypeAliasDeclaration":
        return this.#declare(node.id.name, OTHER, ["type"]);
      case "TSEnumDeclaration":
        this.#declare(node.id.name, OTHER, EVERY_MEANING);
        return forEachChild(node, this.visit);
      case "VariableDeclaration":
        return this.#variables(node);
      case "FunctionDeclaration":
      case "TSDeclareFunction":
        if (node.id) this.#declare(node.id.name, OTHER, ["value"]);
        return this.#function(node);
      case "ArrowFunctionExpression":
      case "ClassMethod":
      case "ClassPrivateMethod":
      case "FunctionExpression":
      case "ObjectMethod":
        return this.#function(node);
      case "CatchClause":
        return this.#within(false, () => {
          if (node.param) this.#bind(node.param, this.#scope);
          forEachChild(node, this.visit);
        });
      case "BlockStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "ForStatement":
      case "StaticBlock":
      case "SwitchStatement":
        return this.#within(node.type === "StaticBlock", () => forEachChild(node, this.visit));
      default:
        return forEachChild(node, this.visit);
    }
  };

  #within(hoists: boolean, visit: () => void): void {
    const outer = this.#scope;
    this.#scope = new Scope(outer, hoists);
    visit();
    this.#scope = outer;
  }

  #declare(name: string, binding: Binding, meanings: readonly Meaning[], scope = this.#scope): void {
    scope.declare(name, binding, meanings);
  }

  #bind(pattern: t.Node, scope: Scope): void {
    for (const target of targetsOf(pattern)) {
      if (target.type === "Identifier") this.#declare(target.name, OTHER, ["value"], scope);
    }
  }

  #typeParameters(list: t.Node | null | undefined): void {
    if (list?.type !== "TSTypeParameterDeclaration") return;
    for (const parameter of list.params) this.#declare(typeParameterName(parameter), OTHER, ["type"]);
  }

  #import(node: t.ImportDeclaration): void {
    const source = { specifier: node.source.value, isRequired: false, statement: this.statement };
    for (const specifier of node.specifiers) {
      this.#declare(
        specifier.local.name,
        { kind: "import", source, path: importedPath(specifier) },
        EVERY_MEANING,
      );
    }
  }

  #importEquals({ id, moduleReference }: t.TSImportEqualsDeclaration): void {
    if (moduleReference.type === "TSExternalModuleReference") {
      const source = {
        specifier: moduleReference.expression.value,
        isRequired: true,
        statement: this.statement,
      };
      this.#declare(id.name, { kind: "import", source, path: [] }, EVERY_MEANING);
    } else {
      this.#declare(
        id.name,
        { kind: "alias", path: pathOf(moduleReference)!, scope: this.#scope },
        EVERY_MEANING,
      );
    }
  }

  #variables(node: t.VariableDeclaration): void {
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      this.#bind(id, node.kind === "var" ? this.#scope.hoisting : this.#scope);
      if (id.type === "Identifier" && init) this.#variable = { name: id.name, value: unwrap(init) };
      forEachChild(declarator, this.visit);
    }
  }

  #function(node: t.Function | t.TSDeclareFunction): void {
    this.#within(true, () => {
      if (node.type === "FunctionExpression" && node.id) this.#declare(node.id.name, OTHER, ["value"]);
      this.#typeParameters(node.typeParameters);
      for (const parameter of node.params) this.#bind(parameter, this.#scope);
      // The body shares the scope of the parameters.
      const body = "body" in node && node.body.type === "BlockStatement" ? node.body : undefined;
      forEachChild(node, (child) => (child === body ? forEachChild(child, this.visit) : this.visit(child)));
    });
  }

  #class(node: t.Class): void {
    const { id } = node;
    if (node.type === "ClassDeclaration" && node.declare)
      return this.#declare(id!.name, OTHER, ["value", "type"]);
    const binding: Binding = { kind: "class", index: this.sites.length };
    const name = id?.name ?? (this.#variable?.value === node ? this.#variable.name : "anonymous");
    if (id && node.type === "ClassDeclaration") this.#declare(name, binding, ["value", "type"]);
    this.#within(false, () => {
      if (id && node.type === "ClassExpression") this.#declare(name, binding, ["value", "type"]);
      this.#typeParameters(node.typeParameters);
      this.sites.push({ node, name, scope: this.#scope, statement: this.statement });
      forEachChild(node, this.visit);
    });
  }

  #namespace(node: t.TSModuleDeclaration): void {
    const path = pathOf(node.id);
    const isGlobal = node.kind === "global";
    if (!path || isGlobal) return;
    if (node.declare) return this.#declare(path[0]!, OTHER, ["value", "namespace"]);
    const outer = this.#scope;
    for (const name of path) {
      const block = new Scope(this.#scope, true);
      const merged = this.#scope.own(name, "namespace");
      if (merged?.kind === "namespace") merged.blocks.push(block);
      else this.#declare(name, { kind: "namespace", blocks: [block] }, ["value", "namespace"]);
      this.#scope = block;
    }
    if (node.body) this.visit(node.body);
    this.#scope = outer;
  }
}

export function importedPath(specifier: t.ImportDeclaration["specifiers"][number]): string[] {
  if (specifier.type === "ImportNamespaceSpecifier") return [];
  if (specifier.type === "ImportDefaultSpecifier") return ["default"];
  return [specifier.imported.type === "Identifier" ? specifier.imported.name : specifier.imported.value];
}
