import type * as t from "@babel/types";
import { importedPath } from "../../babel-plugin/src/analyze/survey.js";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import { forEachChild, pathOf, walk } from "../../babel-plugin/src/syntax.js";
import { resultOf, textOf } from "../source/literals.js";
import { parse } from "../source/parse.js";
import type { ClassIn, Description } from "./description.js";
import { readFormat3 } from "./format-3.js";
import { readFormat1Or2 } from "./formats-1-and-2.js";

/** What one file of compiled code holds. */
export interface Compiled {
  readonly descriptions: readonly Description[];
  /** The names of its classes that have none. */
  readonly plainNames: readonly string[];
}

/** Reads the calls of `define` in a file, without running it. Throws if it cannot be parsed. */
export function readCompiled(file: string, text: string): Compiled {
  const program = parse(file, text);
  const foreign = foreignNamesIn(program);
  const builtBy: ClassIn = (arrow) => {
    const built = resultOf(arrow);
    const path = built && pathOf(built);
    return path && !foreign.has(path[0]!) ? path.at(-1) : undefined;
  };
  const defineNames = defineNamesIn(program);
  const { classes, calls } = survey(program);
  const namesOf = (node: t.Class | undefined): string[] =>
    [...classes].flatMap(([name, each]) => (each === node ? name : []));

  const described = new Set<t.Class | undefined>();
  const descriptions = calls.flatMap(({ call, within }) => {
    // Format 3 passes a function that returns the class.
    const subject = resultOf(call.arguments[0]) ?? call.arguments[0];
    const name = subject?.type === "Identifier" ? subject.name : undefined;
    const isWithin = subject?.type === "ThisExpression" || (name !== undefined && name === within?.id?.name);
    // Where static fields are lowered, the call follows the class.
    const node = isWithin ? within : name === undefined ? undefined : classes.get(name);
    const isCalledDefine = defineNames.has(calleeOf(call) ?? "");
    const read = call.arguments[2]?.type === "ObjectExpression" ? readFormat3 : readFormat1Or2;
    const definition = node || isCalledDefine ? read(call, isCalledDefine, builtBy) : undefined;
    if (!definition) return [];
    described.add(node);
    const bindings = node ? namesOf(node) : (pathOf(subject!) ?? []);
    return [{ ...definition, file, bindings, isDerived: !node || !!node.superClass }];
  });
  return {
    descriptions,
    plainNames: [...classes].flatMap(([name, node]) => (described.has(node) ? [] : name)),
  };
}

/** Finds each class under all of its names, and each call with the class that it stands in. */
function survey(program: t.Program): {
  classes: Map<string, t.Class>;
  calls: { call: t.CallExpression; within: t.Class | undefined }[];
} {
  const classes = new Map<string, t.Class>();
  const innerNames = new Map<string, t.Class>();
  const calls: { call: t.CallExpression; within: t.Class | undefined }[] = [];
  const classIn = (node: t.Node | null | undefined): t.Class | undefined => {
    if (node?.type === "AssignmentExpression") return classIn(node.right);
    if (node?.type === "SequenceExpression") return classIn(node.expressions.at(-1));
    if (node?.type === "Identifier") return classes.get(node.name);
    return node?.type === "ClassExpression" ? node : undefined;
  };
  const visit = (node: t.Node, within: t.Class | undefined): void => {
    const isClass = node.type === "ClassDeclaration" || node.type === "ClassExpression";
    if (node.type === "ClassDeclaration" && node.id) classes.set(node.id.name, node);
    if (node.type === "ClassExpression" && node.id) innerNames.set(node.id.name, node);
    if (node.type === "CallExpression") calls.push({ call: node, within });
    // A minifier uses the names of classes again inside methods.
    if (node.type === "ClassMethod" || node.type === "ClassPrivateMethod") return;
    forEachChild(node, (child) => visit(child, isClass ? node : within));
    const [target, value] =
      node.type === "VariableDeclarator"
        ? [node.id, node.init]
        : node.type === "AssignmentExpression"
          ? [node.left, node.right]
          : [];
    const [name, type] = [target && pathOf(target)?.at(-1), classIn(value)];
    if (name !== undefined && type && !classes.has(name)) classes.set(name, type);
  };
  visit(program, undefined);
  // A minifier gives many class expressions the same inner name, which a variable may have as well.
  return { classes: new Map([...innerNames, ...classes]), calls };
}

function calleeOf({ callee }: t.CallExpression): string | undefined {
  return pathOf(callee.type === "SequenceExpression" ? callee.expressions.at(-1)! : callee)?.at(-1);
}

/** `define`, and the names under which a file imports it from our runtime. */
function defineNamesIn({ body }: t.Program): Set<string> {
  const specifiers = body.flatMap((statement) =>
    statement.type === "ImportDeclaration" && statement.source.value.startsWith(`${PACKAGE}/`)
      ? statement.specifiers
      : [],
  );
  return new Set([
    "define",
    ...specifiers.filter((each) => importedPath(each)[0] === "define").map(({ local }) => local.name),
  ]);
}

/** The names that a file imports or requires from other packages. */
function foreignNamesIn({ body }: t.Program): Set<string> {
  const names = new Set<string>();
  for (const statement of body) {
    if (statement.type === "ImportDeclaration" && !statement.source.value.startsWith("."))
      for (const { local } of statement.specifiers) names.add(local.name);
    for (const { id, init } of statement.type === "VariableDeclaration" ? statement.declarations : []) {
      if (id.type !== "Identifier" || init?.type !== "CallExpression") continue;
      walk(init, (node) => {
        const isRequire = node.type === "CallExpression" && pathOf(node.callee)?.join() === "require";
        if (isRequire && textOf(node.arguments[0])?.startsWith(".") === false) names.add(id.name);
      });
    }
  }
  return names;
}
