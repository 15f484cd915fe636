import { lookupMarkerOf } from "../../babel-plugin/src/model.js";
import { keysOf as runtimeKeysOf } from "../../runtime/engine/field.js";
import { cutsOf, forwardedKey } from "../../runtime/fields/names.js";
import type { Member } from "./members.js";

// The names under which rules R2 and R3 of spec/wiring.md look for a value, as the runtime works them out.

/** A way to forward a field: `self[base][name]`. */
export interface Route {
  readonly base: string;
  readonly name: string;
}

export { cutsOf };

/** The name that a `Lookup` or a `Current` spells out. */
export function exactNameOf({ annotation }: Member): string | undefined {
  return annotation?.lookupName?.kind === "string" ? annotation.lookupName.value : undefined;
}

/** The names that each owner is asked for, in order. */
export function keysOf(member: Member): string[] {
  return runtimeKeysOf(member.name, exactNameOf(member));
}

/** `forwards` are the `[base, prefix]` of each `@lawOfDemeter`. */
export function routesOf(
  { name, annotation }: Member,
  forwards: readonly (readonly [string, string])[],
): Route[] {
  if (lookupMarkerOf(annotation)) return [];
  return forwards.flatMap(([base, prefix]) => {
    const key = forwardedKey(name, base, prefix);
    return key === undefined ? [] : [{ base, name: key }];
  });
}

/** Every name that an owner may be searched for. Remedies use the last one. */
export function lookupNamesOf(member: Member): string[] {
  return [...keysOf(member), ...cutsOf(exactNameOf(member) ?? "").map(([head]) => head)];
}
