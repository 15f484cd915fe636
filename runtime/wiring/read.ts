import { ABSENT, type Holder, realm } from "../realm.js";
import { construct, ownerOf } from "./construct.js";
import { forward, isWantedAsBase } from "./forward.js";
import { descriptorOf, lookUp } from "./members.js";
import { missing } from "./missing.js";
import { type Field, fieldOf, isInjected, isTransient, nameOf } from "./model.js";
import { guardOf, noteOf, peek, stateOf, writeNote, writeSlot } from "./slots.js";

// An engine folds a local constant into optimized code, but loads an import each time.
const state = realm;

/** Reads a field by every rule. Generated getters inline the usual cases. */
export function read(self: Holder, slot: symbol): unknown {
  return readAfter(self, slot, ABSENT);
}

/** `first` is the nearest owner's answer, which may be `undefined`, or `ABSENT` if none was asked. */
function readAfter(self: Holder, slot: symbol, first: unknown): unknown {
  const field = fieldOf(self, slot);
  if (!isInjected(field)) {
    const guard = guardOf(self);
    return guard ? guard.read(self, field) : provide(self, field);
  }
  const note = noteOf(self, slot);
  if (note?.assigned) return note.value;

  const forwarded = forward(self, field);
  if (forwarded.value !== ABSENT) return forwarded.value;

  const held = peek(self, slot);
  const value = held === ABSENT ? lookUp(ownerOf(self), field, first) : held;
  return value === ABSENT ? unanswered(self, field, forwarded.bases) : hold(self, slot, value);
}

/** The value of a field that neither a base nor an owner has. */
export function unanswered(self: Holder, field: Field, bases: readonly (object | undefined)[]): undefined {
  if (field.optional || isWantedAsBase(self, field)) return undefined;
  throw missing(`${nameOf(self)}.${field.name}`, field, ownerOf(self), field.routes, bases);
}

/** The value of a provider or `@cached` getter, built now if need be. */
export function provide(self: Holder, field: Field): unknown {
  const held = peek(self, field.slot);
  if (held !== ABSENT) return noteOf(self, field.slot)?.assigned ? held : hold(self, field.slot, held);
  const value = make(self, field);
  return isTransient(field) ? value : hold(self, field.slot, value);
}

/** Runs a provider's constructor or a `@cached` getter, and keeps nothing. */
export function make(self: Holder, { slot, builds, factory }: Field): unknown {
  return factory ? factory.run(self, slot) : construct(self, slot, builds!());
}

/** Keeps an owner's answer. `store` is the getter's own write, which stays monomorphic. */
export function keep(
  self: Holder,
  slot: symbol,
  value: unknown,
  store: (self: Holder, value: unknown) => void,
): unknown {
  const mayReject = state.pending > 0 && value instanceof Promise;
  if (value !== undefined && value !== null && typeof value !== "function" && !mayReject) {
    try {
      store(self, value);
      return value;
    } catch {
      // Frozen: `read` keeps it aside.
    }
  }
  return readAfter(self, slot, value);
}

/** Keeps any value for a field, on any instance. */
export function hold(self: Holder, slot: symbol, value: unknown): unknown {
  // A pending promise may have to be forgotten, so its reads must come through `peek`.
  const inSlot = stateOf(value) === "pending" ? null : (value ?? null);
  if (!writeSlot(self, slot, inSlot)) {
    // The slot of a frozen instance stays empty, and its getter would build again.
    const field = fieldOf(self, slot);
    if (!noteOf(self, slot)) generalize(field.declarer, field);
  } else if (inSlot !== null) {
    return value;
  }
  return writeNote(self, slot, value).value;
}

/** Replaces a generated getter with one that inlines nothing. */
export function generalize(prototype: object, { name, slot, factory, routes }: Field): void {
  if (factory) return;
  Object.defineProperty(prototype, name, {
    ...descriptorOf(prototype, name),
    get(this: Holder): unknown {
      return (routes.length > 0 ? undefined : this[slot]) ?? read(this, slot);
    },
  });
}
