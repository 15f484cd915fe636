import type * as t from "@babel/types";
import { forEachChild, pathOf, propertyOf, unwrap, walk } from "../../babel-plugin/src/syntax.js";
import { certainPartsOf, isDeferred, ownPathOf, type Read } from "./reads.js";

/** These wait for the promises that they are given. `race` and `any` may not. */
const JOINS = new Set(["Promise.all", "Promise.allSettled", "Promise.resolve"]);

/** The members of `this` whose promises a function is certain to wait for. */
export function waitsOf(body: t.Node): Read[] {
  const finder = new Finder();
  finder.run(body);
  return finder.waits;
}

class Finder {
  readonly waits: Read[] = [];
  readonly #constants = new Map<string, t.Node>();

  run(body: t.Node): void {
    let mayHaveLeft = false;
    const visit = (node: t.Node): void => {
      if (mayHaveLeft || isDeferred(node)) return;
      // A `catch` does not help against a promise that never settles, so the `try` block counts.
      const certain = node.type === "TryStatement" ? [node.block] : certainPartsOf(node);
      forEachChild(node, (child) => {
        if (!certain || certain.includes(child)) visit(child);
        else walk(child, ({ type }) => (mayHaveLeft ||= type === "ReturnStatement"));
      });
      if (mayHaveLeft) return;
      if (node.type === "VariableDeclaration" && node.kind === "const") {
        for (const { id, init } of node.declarations)
          if (id.type === "Identifier" && init) this.#constants.set(id.name, init);
      }
      if ((node.type === "AwaitExpression" || node.type === "ReturnStatement") && node.argument)
        this.#settle(node.argument);
      mayHaveLeft = node.type === "ReturnStatement" || node.type === "ThrowStatement";
    };
    visit(body);
    if (body.type !== "BlockStatement") this.#settle(body);
  }

  /** Records the promises that must settle before an expression's value can. */
  #settle(wrapped: t.Node): void {
    const node = unwrap(wrapped);
    if (node.type === "CallExpression") return this.#settleCall(node);
    const path = ownPathOf(node);
    if (path) return void this.waits.push({ path, isCall: false });
    const value = node.type === "Identifier" ? this.#constants.get(node.name) : undefined;
    if (value && this.#constants.delete((node as t.Identifier).name)) this.#settle(value);
  }

  #settleCall({ callee: wrapped, arguments: [first] }: t.CallExpression): void {
    const callee = unwrap(wrapped);
    const method = callee.type === "MemberExpression" ? propertyOf(callee) : undefined;
    const path = ownPathOf(callee);
    if (JOINS.has(pathOf(callee)?.join(".") ?? "")) {
      const given = first?.type === "ArrayExpression" ? first.elements : [first];
      for (const each of given) if (each) this.#settle(each);
    } else if (method === "then" || method === "finally" || method === "catch") {
      this.#settle((callee as t.MemberExpression).object);
      if (method !== "catch" && first?.type === "ArrowFunctionExpression") this.run(first.body);
    } else if (path) {
      this.waits.push({ path, isCall: true });
    } else if (callee.type === "ArrowFunctionExpression") {
      this.run(callee.body);
    }
  }
}
