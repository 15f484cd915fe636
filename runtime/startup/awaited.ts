import { fault } from "../fault.js";
import { ABSENT, type Holder, singleton } from "../realm.js";
import { cached, type CachedOptions } from "../wiring/cached.js";
import { enter, leave } from "../wiring/construct.js";
import { describe, trailTo } from "../wiring/cycle.js";
import {
  type Awaiting,
  type Field,
  fieldNamed,
  type FieldSpec,
  isInjected,
  keysOf,
  wiringOf,
} from "../wiring/model.js";
import { fulfilled, isThenable, outcomeOf, promises, track } from "../wiring/promises.js";
import { ownValue } from "../wiring/reflect.js";
import { assign, peek } from "../wiring/slots.js";

const known = /* @__PURE__ */ singleton("awaited", {
  /** The names of all awaited getters. */
  names: /* @__PURE__ */ new Set<string>(),
  /** For each `NOT_STARTED` error, how to wait for the value that was not there. */
  waits: /* @__PURE__ */ new WeakMap<object, () => Promise<unknown>>(),
});

/** The promise that a module has for an awaited getter, or for a fake in its place; else `ABSENT`. */
function promiseOf(module: Holder, { name, slot }: Field): unknown {
  const fake = ownValue(module, name);
  return outcomeOf(fake) ? fake : peek(module, slot);
}

const AWAITING: Awaiting = {
  accept(given) {
    if (outcomeOf(given)) return given;
    return isThenable(given) ? track(Promise.resolve(given)) : fulfilled(given);
  },

  serve(source, field, wanted) {
    const outcome = outcomeOf(promiseOf(source, field));
    if (outcome?.state === "fulfilled") return outcome.value;
    const path = describe([...trailTo(wanted), field].filter(Boolean));
    const error = fault("NOT_STARTED", path, (say) => say.notStarted(path, field.label));
    known.waits.set(error, () => settle(source, field));
    throw error;
  },
};

/** Runs an awaited getter, or what a subclass has put in its place, and waits for it. */
export async function settle(module: Holder, field: Field): Promise<void> {
  const value = await module[field.name];
  if (promiseOf(module, field) === ABSENT) assign(module, field, value);
}

/** Describes a `@cached` getter whose options have the key `awaited`. */
export function awaited(slot: symbol, options: CachedOptions): Omit<FieldSpec, "name"> {
  const plain = cached(slot, { dispose: options.dispose });
  if (!options.awaited) return plain;
  promises.watched++;
  known.names.add(slot.description!);
  const make = (self: Holder, field: Field): unknown => {
    // The frame notices getters that wait for each other.
    enter(self, field);
    let waits: Promise<unknown>[];
    try {
      waits = prerequisites(self, field);
    } finally {
      leave();
    }
    if (waits.length === 0) return AWAITING.accept(plain.make!(self, field));
    return track(Promise.all(waits).then(() => make(self, field)));
  };
  return { ...plain, make, awaited: AWAITING };
}

/** A getter cannot await an open field, which gives the value itself. So it starts once those that it names are there. */
function prerequisites(self: Holder, { name, declarer }: Field): Promise<unknown>[] {
  const used = wiringOf(declarer)!.description.uses?.find(([user]) => user === name)?.[1] ?? [];
  return used.flatMap((member) => {
    const field = fieldNamed(self, member);
    if (!field || !isInjected(field)) return [];
    // Reading any other might build what the getter does not need after all.
    const names = [
      ...keysOf(field).flatMap((key) => [key, ...key.split(".")]),
      ...field.routes.map((route) => route.name),
    ];
    try {
      if (names.some((key) => known.names.has(key))) void self[member];
      return [];
    } catch (error) {
      return known.waits.get(error as object)?.() ?? [];
    }
  });
}
