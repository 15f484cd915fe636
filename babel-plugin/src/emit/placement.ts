import type * as t from "@babel/types";
import { forEachChild } from "../syntax.js";
import { dropSharedComments } from "./comments.js";

/** The statement that holds a class, and evaluates it at most once each time that it runs. */
export interface Placement {
  readonly statement: t.Statement;
  /** The file, block or `case` whose list has the statement. */
  readonly parent: t.Node;
  /** Whether a loop of the same function is around the statement. */
  readonly isInLoop: boolean;
}

const LOOPS = new Set([
  "DoWhileStatement",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "WhileStatement",
]);

const FUNCTIONS = new Set([
  "ArrowFunctionExpression",
  "ClassMethod",
  "ClassPrivateMethod",
  "FunctionDeclaration",
  "FunctionExpression",
  "ObjectMethod",
]);

/** The placement of each class that has one. A class that is the whole body of an arrow function has none. */
export function placementsIn(program: t.Program): Map<t.Class, Placement> {
  const placements = new Map<t.Class, Placement>();
  const visit = (node: t.Node, placement: Placement | undefined, isInLoop: boolean): void => {
    const isClass = node.type === "ClassDeclaration" || node.type === "ClassExpression";
    if (isClass && placement) placements.set(node, placement);
    const [isLoop, isFunction] = [LOOPS.has(node.type), FUNCTIONS.has(node.type)];
    const inner = isClass || isLoop || isFunction ? undefined : placement;
    const statements = statementsOf(node);
    if (node.type === "SwitchCase" && node.test) visit(node.test, inner, isInLoop);
    if (!statements)
      return forEachChild(node, (child) => visit(child, inner, isLoop || (isInLoop && !isFunction)));
    for (const statement of statements) visit(statement, { statement, parent: node, isInLoop }, isInLoop);
  };
  visit(program, undefined, false);
  return placements;
}

export function insertBefore({ statement, parent }: Placement, added: t.Statement): void {
  const statements = statementsOf(parent)!;
  const index = statements.indexOf(statement);
  if (index > 0) dropSharedComments(statements[index - 1]!, index - 1, statements);
  statements.splice(index, 0, added);
}

function statementsOf(node: t.Node): t.Statement[] | undefined {
  switch (node.type) {
    case "BlockStatement":
    case "Program":
    case "StaticBlock":
    case "TSModuleBlock":
      return node.body;
    case "SwitchCase":
      return node.consequent;
    default:
      return undefined;
  }
}
