import type * as t from "@babel/types";
import { forEachChild, pathOf, walk } from "../../babel-plugin/src/syntax.js";
import { parse } from "../source/parse.js";
import type { Asker, Description, Field } from "./description.js";
import { elementsOf, entriesOf, resultOf, textOf } from "../source/literals.js";

/** What one file of compiled code holds. */
export interface Compiled {
  readonly descriptions: readonly Description[];
  /** The names of all its classes, with or without a description. */
  readonly classNames: ReadonlySet<string>;
}

const KEYS = new Set(["name", "strategy", "forwards", "parameters", "fields", "uses", "privateNames"]);

/** Reads the calls of `define` in a file, without running it. Throws if it cannot be parsed. */
export function readCompiled(file: string, text: string): Compiled {
  const program = parse(file, text);
  const foreign = foreignNamesIn(program);
  const classes = new Map<string, t.Class>();
  const calls: { call: t.CallExpression; within: Named | undefined }[] = [];

  const visit = (node: t.Node, within: Named | undefined, variable?: string): void => {
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      within = { node, name: variable ?? node.id?.name };
      for (const name of [variable, node.id?.name]) if (name !== undefined) classes.set(name, node);
    } else if (node.type === "CallExpression" && node.arguments.length === 2) {
      calls.push({ call: node, within });
    }
    const target =
      node.type === "VariableDeclarator" ? node.id : node.type === "AssignmentExpression" && node.left;
    const name = target ? pathOf(target)?.at(-1) : undefined;
    forEachChild(node, (child) => visit(child, within, name));
  };
  visit(program, undefined);

  const descriptions = calls.flatMap(({ call, within }) => {
    const [subject, spec] = call.arguments as [t.Node, t.Node];
    const entries = entriesOf(spec);
    const name = textOf(entries?.get("name"));
    const isOurs = entries && name !== undefined && [...entries.keys()].every((key) => KEYS.has(key));
    // Where static fields are lowered, the call follows the class and names it.
    const binding = subject.type === "Identifier" ? subject.name : within?.name;
    const node = subject.type === "ThisExpression" ? within?.node : classes.get(binding ?? "");
    if (!isOurs || (!node && !isDefine(call))) return [];
    return [{ name, file, binding, isDerived: !node || !!node.superClass, ...wiringIn(entries, foreign) }];
  });
  return { descriptions, classNames: new Set(classes.keys()) };
}

interface Named {
  readonly node: t.Class;
  readonly name: string | undefined;
}

function isDefine({ callee }: t.CallExpression): boolean {
  const last = callee.type === "SequenceExpression" ? callee.expressions.at(-1)! : callee;
  return pathOf(last)?.at(-1) === "define";
}

function wiringIn(
  entries: ReadonlyMap<string, t.Node>,
  foreign: ReadonlySet<string>,
): Omit<Description, "name" | "file" | "binding" | "isDerived"> {
  const objectsIn = (key: string): Map<string, t.Node>[] =>
    elementsOf(entries.get(key)).flatMap((element) => entriesOf(element) ?? []);
  return {
    isModule: entries.has("strategy"),
    strategy: textOf(entries.get("strategy")),
    forwards: elementsOf(entries.get("forwards")).map((pair) => {
      const [base, prefix] = elementsOf(pair);
      return [textOf(base) ?? "", textOf(prefix) ?? ""];
    }),
    parameters: entries.has("parameters") ? objectsIn("parameters").map(askerIn) : undefined,
    fields: objectsIn("fields").map((field) => fieldIn(field, foreign)),
  };
}

function askerIn(entries: ReadonlyMap<string, t.Node>): Asker {
  return {
    name: textOf(entries.get("name")) ?? "",
    isOptional: entries.has("optional"),
    lookup: textOf(entries.get("lookup")) ?? entries.has("lookup"),
  };
}

function fieldIn(entries: ReadonlyMap<string, t.Node>, foreign: ReadonlySet<string>): Field {
  const built = resultOf(entries.get("builds"));
  const path = built && pathOf(built);
  return {
    ...askerIn(entries),
    role: entries.has("builds") ? "provider" : entries.has("factory") ? "cached" : "injected",
    builds: path && !foreign.has(path[0]!) ? path.at(-1) : undefined,
    isTransient: entries.has("transient"),
    isLocal: entries.has("local"),
  };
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
