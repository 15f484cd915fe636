import type * as t from "@babel/types";
import MagicString from "magic-string";
import { constructorOf } from "../../babel-plugin/src/syntax.js";
import type { Change } from "../edit/index.js";
import { groupBy, remember } from "../maps.js";
import { type Site, siteOf } from "../source/site.js";
import type { Source } from "../source/source.js";
import { variablesNamed } from "../source/variables.js";
import type { Plan } from "./plan.js";
import { type Problem, refuseIfAny } from "./refusal.js";

/** What becomes of one identifier or string. In `{ db }`, one identifier is both a property and a variable. */
interface Edit {
  readonly site: Site;
  property?: string;
  variable?: string;
  isShorthand?: boolean;
}

/** The new text of each file that a plan touches. */
export function changesOf({ properties, parameters, strings }: Plan): Change[] {
  const edits = new Map<string, Edit>();
  const editAt = (site: Site): Edit => remember(edits, `${site.source.path}:${site.start}`, () => ({ site }));
  const clashes: Problem[] = [];
  const renameParameter = (source: Source, method: t.ClassMethod, name: string, newName: string): void => {
    for (const { node } of variablesNamed(newName, method))
      clashes.push({
        place: siteOf(source, node),
        text: `The constructor uses both ${name} and ${newName}.`,
      });
    for (const { node, isShorthand } of variablesNamed(name, method))
      Object.assign(editAt(siteOf(source, node)), { variable: newName, isShorthand });
  };

  for (const [{ mentions }, newName] of properties) {
    for (const mention of mentions) {
      const { source, node, name } = mention;
      Object.assign(editAt(siteOf(source, node)), {
        property: newName,
        isShorthand: "isShorthand" in mention && mention.isShorthand,
      });
      if (mention.kind === "declaration" && mention.method)
        renameParameter(source, mention.method, name, newName);
    }
  }
  for (const {
    member: { name, declaringClass },
    newName,
  } of parameters)
    renameParameter(declaringClass.source, constructorOf(declaringClass.model.node)!, name, newName);
  for (const { site, value } of strings) editAt(site).property = value;
  refuseIfAny(clashes, "the new name is taken", "Choose another name, or rename that variable first.");

  return [...groupBy(edits.values(), ({ site }) => site.source.path)].map(([path, inFile]) => {
    const before = inFile[0]!.site.source.text;
    const text = new MagicString(before);
    for (const edit of inFile) text.update(edit.site.start, edit.site.end, replacementOf(edit));
    return { path, before, after: text.toString() };
  });
}

function replacementOf({ site: { source, start, end }, property, variable, isShorthand }: Edit): string {
  const written = source.text.slice(start, end);
  const quote = /^["'`]/.exec(written)?.[0];
  if (quote)
    return /^[\p{ID_Continue}$. -]*$/u.test(property!)
      ? `${quote}${property}${quote}`
      : JSON.stringify(property);
  if (!isShorthand || property === variable) return (property ?? variable)!;
  return `${property ?? written}: ${variable ?? written}`;
}
