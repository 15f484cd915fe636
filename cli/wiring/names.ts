import { markerOf } from "../../babel-plugin/src/model.js";
import { routesOf as runtimeRoutesOf } from "../../runtime/wiring/inherit.js";
import { keysOf as runtimeKeysOf, type Route } from "../../runtime/wiring/model.js";
import { cutsOf } from "../../runtime/wiring/paths.js";
import type { Member } from "./members.js";

// The names under which rules R2 and R3 of spec/wiring.md look for a value, as the runtime works them out.

export type { Route };
export { cutsOf };

/** The name that a `Lookup` spells out. */
export function exactNameOf({ annotation }: Member): string | undefined {
  return annotation?.lookupName?.kind === "string" ? annotation.lookupName.value : undefined;
}

/** The names that each owner is asked for, in order. */
export function keysOf(member: Member): string[] {
  return runtimeKeysOf({ name: member.name, lookup: exactNameOf(member) ?? true });
}

/** `forwards` are the `[base, prefix]` of each `@lawOfDemeter`. */
export function routesOf(
  { name, annotation }: Member,
  forwards: readonly (readonly [string, string])[],
): Route[] {
  return markerOf(annotation, "Lookup") ? [] : runtimeRoutesOf({ name }, forwards);
}

/** Every name that an owner may be asked for. The last is the one that a remedy speaks of. */
export function lookupNamesOf(member: Member): string[] {
  return [...keysOf(member), ...cutsOf(exactNameOf(member) ?? "").map(([head]) => head)];
}
