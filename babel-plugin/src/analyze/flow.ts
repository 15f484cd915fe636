import type * as t from "@babel/types";
import type { Class } from "../model.js";
import { constructorOf, isField, isMethod, keyOf, pathOf, targetsOf } from "../syntax.js";
import { assignedPrivateNames, effectsOf } from "./effects.js";

/** Which members the code of a class assigns and reads. */
export interface Flow extends Pick<Class, "assigned" | "properties" | "uses"> {
  readonly assignedByConstructor: ReadonlySet<string>;
}

export function readFlow(type: t.Class): Flow {
  const constructor = constructorOf(type);
  const properties = (constructor?.params ?? [])
    .filter((parameter) => parameter.type === "TSParameterProperty")
    .flatMap((parameter) => targetsOf(parameter).flatMap((target) => pathOf(target) ?? []));
  const assignedByConstructor = new Set(properties);
  const assigned = new Set([...properties, ...assignedPrivateNames(type)]);
  const reads = new Map<string, Set<string>>();

  for (const member of type.body.body) {
    if (!(isField(member) || isMethod(member)) || member.static || member.type === "TSDeclareMethod")
      continue;
    const effects = effectsOf(
      isField(member) ? (member.value ? [member.value] : []) : [...member.params, member.body],
    );
    for (const name of [...effects.assigns, ...effects.mayAssign]) assigned.add(name);
    if (isField(member) || member === constructor)
      for (const name of effects.assigns) assignedByConstructor.add(name);
    if (effects.reads.size === 0 || (isMethod(member) && member.kind === "set")) continue;
    // What a constructor reads may have gone into anything that it assigns.
    const users = member === constructor ? [...effects.assigns].toSorted() : [keyOf(member)];
    for (const user of users)
      if (user !== undefined) reads.set(user, new Set([...(reads.get(user) ?? []), ...effects.reads]));
  }
  const uses = [...reads].map(([user, used]) => [user, [...used].toSorted()] as const);
  return { assigned, assignedByConstructor, properties, uses };
}

/** The members that the code of one member reads. */
export function usedBy(name: string, { uses }: Flow): readonly string[] {
  return uses.find(([user]) => user === name)?.[1] ?? [];
}
