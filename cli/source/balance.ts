import type * as t from "@babel/types";
import { forEachChild } from "../../babel-plugin/src/syntax.js";

type Operation = t.BinaryExpression | t.LogicalExpression;

/** Shorter chains keep the shape that they were written in. */
const MAX_CHAIN = 500;

/**
 * Regroups long chains of operators, so that `((a + b) + c) + d` becomes `(a + b) + (c + d)`. Generated code may
 * join thousands of strings, and a tree of that depth would overflow the stack of every recursive walk. The
 * checker needs only the order of the operands, which stays the same.
 */
export function balanceOperatorChains(program: t.Program, text: string): void {
  // Most files have too few operators for such a chain, and counting them is cheaper than a walk.
  if (text.split(/[-+*/%&|^<>=?]/, MAX_CHAIN).length < MAX_CHAIN) return;
  const pending: t.Node[] = [program];
  const add = (node: t.Node): void => void pending.push(node);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type !== "BinaryExpression" && node.type !== "LogicalExpression") {
      forEachChild(node, add);
      continue;
    }
    const operands = operandsOf(node);
    if (operands.length > MAX_CHAIN) {
      const { left, right } = join(node, operands) as Operation;
      Object.assign(node, { left, right });
    }
    operands.forEach(add);
  }
}

function operandsOf(chain: Operation): t.Node[] {
  const operands: t.Node[] = [];
  let node: t.Node = chain;
  for (; node.type === chain.type; node = (node as Operation).left) operands.push((node as Operation).right);
  return [node, ...operands.toReversed()];
}

function join(model: Operation, operands: readonly t.Node[]): t.Node {
  if (operands.length === 1) return operands[0]!;
  const half = operands.length >> 1;
  const [left, right] = [join(model, operands.slice(0, half)), join(model, operands.slice(half))];
  const loc = { ...model.loc!, start: left.loc!.start, end: right.loc!.end };
  return { ...model, left, right, start: left.start, end: right.end, loc } as t.Node;
}
