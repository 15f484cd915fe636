import { ABSENT, type Holder } from "../realm.js";
import { detach, stateIn, stateOf } from "./identity.js";
import type { Field, Slot } from "./model.js";
import { outcomeOf } from "./promises.js";
import { type Note, noteIn, selfOf, setNote, slotsOf, type State } from "./state.js";

/** Stands between an instance and what it builds, once it is shared or disposed of. */
export interface Guard {
  /** Gives the value of a provider or `@cached` getter whose slot has none. */
  read(self: Holder, field: Field): unknown;
  /** Throws if the field may not be replaced. */
  checkAssign(self: Holder, field: Field): void;
}

export const GUARD = Symbol.for("reactor-di.guard");

export function noteOf(self: Holder, slot: Slot): Note | undefined {
  return noteIn(stateIn(self), slot);
}

export function writeNote(self: Holder, slot: Slot, value: unknown): void {
  setNote(stateOf(self), slot, { slot, value, blocks: slot === GUARD });
}

export function guardOf(self: Holder): Guard | undefined {
  return noteOf(self, GUARD)?.value as Guard | undefined;
}

/** What a field holds now, or `ABSENT`. Builds nothing. */
export function peek(self: Holder, slot: Slot): unknown {
  const state = stateIn(self);
  const held = state && slotsOf(state)[slot];
  if (held !== undefined && held !== null) return held;
  const note = noteIn(state, slot);
  return note && (note.assigned || outcomeOf(note.value)?.state !== "rejected") ? note.value : ABSENT;
}

/** Keeps any value for a field. */
export function hold(self: Holder, { slot, make }: Field, value: unknown): unknown {
  const state = stateOf(self);
  const slots = slotsOf(state);
  // A pending promise may have to be forgotten, so its reads must come through `peek`.
  const isPending = outcomeOf(value)?.state === "pending";
  const isPlain = (slots[slot] = isPending ? null : (value ?? null)) !== null;
  setNote(state, slot, isPlain ? undefined : { slot, value, blocks: !make });
  // The getter of an open field stores whatever it is given.
  if (isPending && !make) void Promise.resolve().then(() => slots[slot] === value && (slots[slot] = null));
  return value;
}

/** Empties a field, so that its next read starts afresh. */
export function clear(state: State, slot: Slot): void {
  slotsOf(state)[slot] = null;
  setNote(state, slot);
}

/** The body of every setter. */
export function assign(receiver: Holder, field: Field, given: unknown): void {
  const { slot } = field;
  const old = stateOf(receiver);
  const self = selfOf(old);
  guardOf(self)?.checkAssign(self, field);
  const earlier = noteIn(old, slot);
  const replaced = earlier?.assigned ? earlier.replaced : peek(self, slot);
  const value = field.awaited ? field.awaited.accept(given) : given;
  const state = detach(old, receiver);
  const blocks = (slotsOf(state)[slot] = value ?? null) === null || field.routes.length > 0;
  setNote(state, slot, { slot, value, assigned: true, replaced, blocks });
}
