import type * as t from "@babel/types";
import { type Decorator, forwardOf } from "../model.js";
import { constructorOf, isField, isMethod, keyOf, unwrap } from "../syntax.js";
import { effectsOf } from "./effects.js";
import { type Flow, usedBy } from "./flow.js";

/** The members that constructing a class may read, directly or through its other members. */
export function readByConstruction(type: t.Class, decorators: readonly Decorator[], flow: Flow): Set<string> {
  const constructor = constructorOf(type);
  const code = type.body.body.flatMap((member): t.Node[] => {
    if (!(isField(member) || isMethod(member)) || member.static || member.type === "TSDeclareMethod")
      return [];
    // An arrow function runs only if other code reads its field.
    if (isField(member))
      return member.value && unwrap(member.value).type !== "ArrowFunctionExpression" ? [member.value] : [];
    const mayRun =
      member === constructor || (member.kind === "set" && flow.assigned.has(keyOf(member) ?? ""));
    return mayRun ? [...member.params, member.body] : [];
  });
  const forwards = decorators.flatMap((decorator) => forwardOf(decorator) ?? []);
  const { reads } = effectsOf(code);
  for (const name of reads) {
    for (const used of usedBy(name, flow)) reads.add(used);
    for (const { base, prefix } of forwards) if (name.startsWith(prefix)) reads.add(base);
  }
  return reads;
}
