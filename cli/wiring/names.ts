import { markerOf } from "../../babel-plugin/src/model.js";
import type { Slot } from "./members.js";

// The names under which rules R2 and R3 of spec/wiring.md look for a value.

/** A way to forward a field: `this[base][name]`. */
export interface Route {
  readonly base: string;
  readonly name: string;
}

/** The name that a `Lookup` spells out. */
export function exactNameOf({ annotation }: Slot): string | undefined {
  return annotation?.lookupName?.kind === "string" ? annotation.lookupName.value : undefined;
}

/** The names that each owner is asked for, in order. */
export function keysOf(slot: Slot): string[] {
  const { name } = slot;
  const exact = exactNameOf(slot);
  if (exact !== undefined) return [exact];
  return name.length > 1 && name[0] === "_" ? [name, name.slice(1)] : [name];
}

/** `forwards` are the `[base, prefix]` of each `@lawOfDemeter`. */
export function routesOf(
  { name, annotation }: Slot,
  forwards: readonly (readonly [string, string])[],
): Route[] {
  const routes: Route[] = [];
  if (forwards.length === 0 || markerOf(annotation, "Lookup")) return routes;
  for (const [base, prefix] of forwards) {
    if (base !== name && prefix !== name && name.startsWith(prefix))
      routes.push({ base, name: name.slice(prefix.length) });
  }
  return routes;
}

/** Each way to split a dotted path into a head and a rest, the longest head first. */
export function splitsOf(path: string): [head: string, rest: string][] {
  const dots = path.includes(".") ? [...path.matchAll(/\./g)] : [];
  return dots.toReversed().map(({ index }) => [path.slice(0, index), path.slice(index + 1)]);
}

/** Every name that an owner may be asked for. The last is the one that a remedy speaks of. */
export function namesAskedBy(slot: Slot): string[] {
  return [...keysOf(slot), ...splitsOf(exactNameOf(slot) ?? "").map(([head]) => head)];
}
