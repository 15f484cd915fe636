import type * as t from "@babel/types";
import { forEachChild, pathOf, targetsOf, unwrap } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import { isDeferred } from "./reads.js";

/** Where the result of a function comes from. Functions that are nested in it are not entered. */
export class Results {
  /** The expression of each `return`. */
  readonly returned: t.Node[] = [];
  readonly #variables = new Map<string, t.Node[]>();

  /** `body` is a block, or the expression of an arrow function. */
  constructor(body: t.Node) {
    const visit = (node: t.Node): void => {
      if (isDeferred(node)) return;
      if (node.type === "ReturnStatement" && node.argument) this.returned.push(node.argument);
      if (node.type === "VariableDeclarator" && node.init) this.#store(node.id, node.init);
      if (node.type === "AssignmentExpression") this.#store(node.left, node.right);
      forEachChild(node, visit);
    };
    if (body.type === "BlockStatement") visit(body);
    else this.returned.push(body);
  }

  /** What is assigned to a local variable. `const { db } = config` counts as assigning `config.db`. */
  valuesOf(variable: string): readonly t.Node[] {
    return this.#variables.get(variable) ?? [];
  }

  /** The expressions that a value may be, through `await`, branches and local variables. */
  alternativesOf(wrapped: t.Node, seen = new Set<t.Node>()): t.Node[] {
    const node = unwrap(wrapped);
    if (seen.has(node)) return [];
    seen.add(node);
    const parts = this.#branchesOf(node);
    return parts.length > 0 ? parts.flatMap((part) => this.alternativesOf(part, seen)) : [node];
  }

  #branchesOf(node: t.Node): readonly t.Node[] {
    switch (node.type) {
      case "AwaitExpression":
        return [node.argument];
      case "ConditionalExpression":
        return [node.consequent, node.alternate];
      case "LogicalExpression":
        return node.operator === "&&" ? [node.right] : [node.left, node.right];
      case "CallExpression":
        return pathOf(node.callee)?.join(".") === "Promise.resolve" ? node.arguments : [];
      case "Identifier":
        return this.valuesOf(node.name);
      default:
        return [];
    }
  }

  #store(pattern: t.Node, value: t.Node): void {
    if (pattern.type === "Identifier")
      return void remember(this.#variables, pattern.name, () => []).push(value);
    if (pattern.type === "AssignmentPattern") return this.#store(pattern.left, value);
    if (pattern.type !== "ObjectPattern") {
      for (const target of targetsOf(pattern)) if (target.type === "Identifier") this.#store(target, value);
      return;
    }
    for (const each of pattern.properties) {
      if (each.type === "RestElement") this.#store(each.argument, value);
      else
        this.#store(each.value, {
          ...each.key,
          type: "MemberExpression",
          object: value,
          property: each.key,
          computed: each.computed,
        } as t.Node);
    }
  }
}
