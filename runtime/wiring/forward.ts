import { ABSENT, type Holder, realm } from "../realm.js";
import { has, member } from "./members.js";
import type { Field } from "./model.js";

interface Forwarded {
  /** `ABSENT` if no base has the name. */
  readonly value: unknown;
  /** The bases that were tried, by route; `undefined` where one is absent. */
  readonly bases: readonly (object | undefined)[];
}

/** Reads a field from the first of its bases that has it. */
export function forward(self: Holder, field: Field): Forwarded {
  const bases: (object | undefined)[] = [];
  for (const route of field.routes) {
    const base = readBase(self, field.name, route.base);
    if (base && has(base, route.name)) return { value: member(base, route.name, base[route.name]), bases };
    bases.push(base);
  }
  return { value: ABSENT, bases };
}

function readBase(self: Holder, name: string, base: string): Holder | undefined {
  const waiting = realm.forwarding;
  // Stacked bases may each fit the other's prefix; one that is waiting itself cannot answer.
  if (waiting.some((other) => other.self === self && other.name === base)) return undefined;
  waiting.push({ self, name, base });
  try {
    const value = self[base];
    return value === undefined || value === null ? undefined : (Object(value) as Holder);
  } finally {
    waiting.pop();
  }
}

/** A base that nothing provides is merely absent: the field may still come from elsewhere. */
export function isWantedAsBase(self: Holder, field: Field): boolean {
  const asker = realm.forwarding.at(-1);
  return asker?.self === self && asker.base === field.name;
}
