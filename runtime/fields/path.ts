import { definitionOf } from "../engine/definition.js";
import { createField, type Field, type Flags } from "../engine/field.js";
import { ABSENT, type Instance } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { findInOwners, readMember } from "./inject.js";
import { cutsOf } from "./names.js";

/** Describes a `Lookup` whose name has a dot, as in `"cars.repo"`. */
/* @__NO_SIDE_EFFECTS__ */
export function path(lookup: string, flags?: Flags): Field {
  return createField("dependency", findPath, { ...flags, lookup });
}

function findPath(owner: State, dependency: Field, until?: State): unknown {
  const follow = (name: string, find: (head: string) => unknown): unknown => {
    const whole = find(name);
    if (whole !== ABSENT) return whole;
    for (const [head, rest] of cutsOf(name)) {
      const found = find(head);
      if (found === ABSENT) continue;
      const source = Object(found ?? {}) as Instance;
      return follow(rest, (key) => readMember(source, definitionOf(source), key, dependency));
    }
    return ABSENT;
  };
  return follow(dependency.keys[0]!, (key) => findInOwners(owner, { ...dependency, keys: [key] }, until));
}
