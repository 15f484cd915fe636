import type * as t from "@babel/types";
import { ownMemberOf } from "../../babel-plugin/src/analyze/effects.js";
import type { Class } from "../../babel-plugin/src/model.js";
import { constructorOf, forEachChild, keyOf } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import type { Site } from "../source/site.js";
import { isIdentifierName, variablesNamed } from "../source/variables.js";
import type { Member } from "../wiring/members.js";
import type { Fix } from "./finding.js";

type Edit = Fix["edits"][number];

/** Replaces the text of a string literal. */
export function replaceString({ source, start, end }: Site, value: string): Fix {
  const text = source.text[start] === '"' || !isIdentifierName(value) ? JSON.stringify(value) : `'${value}'`;
  return { title: `Write ${JSON.stringify(value)}`, edits: [{ start, end, text }] };
}

/** Renames a field or a parameter, and its uses in its class. Returns nothing if the new name is in use. */
export function rename({ kind, name, key, declaringClass: { model } }: Member, to: string): Fix | undefined {
  const { declared, uses } = remember(namesByClass, model, () => namesIn(model));
  if (!isIdentifierName(to) || declared.has(to) || key.type !== "Identifier") return undefined;
  const edits = new Map<number, Edit>();
  const replace = ({ type, start, end }: t.Node, text: string): void => {
    // A parameter's node includes its type.
    const range = { start: start!, end: type === "Identifier" ? start! + name.length : end! };
    edits.set(start!, { ...range, text });
  };

  replace(key, to);
  if (kind === "parameter") {
    const constructor = constructorOf(model.node)!;
    if (variablesNamed(to, constructor).length > 0) return undefined;
    for (const { node, isShorthand } of variablesNamed(name, constructor))
      replace(node, isShorthand ? `${name}: ${to}` : to);
  }
  if (kind !== "parameter" || model.properties.includes(name)) {
    for (const { node, isShorthand } of uses.get(name) ?? [])
      replace(node, node.type !== "Identifier" ? JSON.stringify(to) : isShorthand ? `${to}: ${name}` : to);
  }
  return {
    title: `Rename ${name} to ${to}`,
    edits: [...edits.values()].toSorted((a, b) => a.start - b.start),
  };
}

interface ClassNames {
  readonly declared: ReadonlySet<string | undefined>;
  /** The `name` of each `this.name`, `this["name"]` and `const { name } = this`. */
  readonly uses: ReadonlyMap<string, readonly { node: t.Node; isShorthand: boolean }[]>;
}

const namesByClass = new WeakMap<Class, ClassNames>();

function namesIn({ node: { body }, members, assigned }: Class): ClassNames {
  const uses = new Map<string, { node: t.Node; isShorthand: boolean }[]>();
  const add = (name: string | undefined, node: t.Node, isShorthand = false): void => {
    if (name !== undefined) remember(uses, name, () => []).push({ node, isShorthand });
  };
  const visit = (node: t.Node): void => {
    add(ownMemberOf(node), (node as t.MemberExpression).property);
    if (node.type === "VariableDeclarator" && node.init?.type === "ThisExpression") {
      for (const each of node.id.type === "ObjectPattern" ? node.id.properties : [])
        if (each.type === "ObjectProperty") add(keyOf(each), each.key, each.shorthand);
    }
    const hasOwnThis = /^(Class|Function)(Declaration|Expression)$|^ObjectMethod$/.test(node.type);
    if (!hasOwnThis) forEachChild(node, visit);
  };
  visit(body);
  return { declared: new Set([...members.map(({ name }) => name), ...assigned]), uses };
}
