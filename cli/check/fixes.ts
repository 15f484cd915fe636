import type * as t from "@babel/types";
import { ownMemberOf } from "../../babel-plugin/src/analyze/effects.js";
import { constructorOf, forEachChild } from "../../babel-plugin/src/syntax.js";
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
  const isTaken = model.members.some((member) => member.name === to) || model.assigned.has(to);
  if (!isIdentifierName(to) || isTaken || key.type !== "Identifier") return undefined;
  const edits = new Map<number, Edit>();
  const replace = ({ start }: t.Node, text = to): void =>
    void edits.set(start!, edits.get(start!) ?? { start: start!, end: start! + name.length, text });

  const visitMembers = (node: t.Node): void => {
    if (ownMemberOf(node) === name) {
      const { property, computed } = node as t.MemberExpression;
      if (computed)
        edits.set(property.start!, { start: property.start!, end: property.end!, text: JSON.stringify(to) });
      else replace(property);
    } else if (node.type === "VariableDeclarator" && node.init?.type === "ThisExpression") {
      for (const each of node.id.type === "ObjectPattern" ? node.id.properties : []) {
        if (
          each.type === "ObjectProperty" &&
          !each.computed &&
          each.key.type === "Identifier" &&
          each.key.name === name
        )
          replace(each.key, each.shorthand ? `${to}: ${name}` : to);
      }
    }
    if (!/^(Class|Function)(Declaration|Expression)$|^ObjectMethod$/.test(node.type))
      forEachChild(node, visitMembers);
  };

  replace(key);
  if (kind === "parameter") {
    const constructor = constructorOf(model.node)!;
    if (variablesNamed(to, constructor).length > 0) return undefined;
    for (const { node, isShorthand } of variablesNamed(name, constructor))
      replace(node, isShorthand ? `${name}: ${to}` : to);
  }
  if (kind !== "parameter" || model.properties.includes(name)) visitMembers(model.node.body);
  return {
    title: `Rename ${name} to ${to}`,
    edits: [...edits.values()].toSorted((a, b) => a.start - b.start),
  };
}
