import { type Field, isInjected, keysOf, prototypeBuiltBy, type Wiring, wiringOf } from "../wiring/model.js";

// What the plugins saw of a class: which names its members read, and which it asks of an owner.

/** Stands among the members that some code reads, if it hands `this` on. */
export const ANYTHING = "*";

const reads = /* @__PURE__ */ new WeakMap<Wiring, Map<string, string[]>>();

/** The members that a list is made of, or that the code of a getter, method or initializer reads. */
export function readsOf(wiring: Wiring | undefined, name: string): string[] {
  if (!wiring) return [];
  if (!reads.has(wiring)) {
    const own = new Map<string, string[]>();
    for (const [user, used] of wiring.description.uses ?? [])
      own.set(user, [...(own.get(user) ?? []), ...used]);
    reads.set(wiring, own);
  }
  return [
    ...readsOf(wiring.parent, name),
    ...(reads.get(wiring)!.get(name) ?? []),
    ...(wiring.named.get(name)?.parts ?? []),
  ];
}

const asks = /* @__PURE__ */ new WeakMap<Wiring, string[]>();

/** The names that an instance, or anything that it builds, may ask of its owner. */
export function asksOf(wiring: Wiring | undefined): string[] {
  if (!wiring) return [];
  if (!asks.has(wiring)) {
    // A module may provide its own class.
    asks.set(wiring, []);
    const fields = [...wiring.fields.values()];
    const own = [...wiring.parameters, ...fields.filter(isInjected)].flatMap(keysOf);
    const passedUp = fields.flatMap(askedBy).filter((key) => !wiring.named.has(key));
    asks.set(wiring, [...new Set([...own, ...passedUp])]);
  }
  return asks.get(wiring)!;
}

/** The names that a provider's instances may ask of its module. */
export function askedBy(field: Field): string[] {
  return asksOf(wiringOf(prototypeBuiltBy(field)));
}
