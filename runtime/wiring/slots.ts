import { ABSENT, type Holder, type Note, NOTES, realm } from "../realm.js";
import { type Field, fieldOf } from "./model.js";

// A slot holds its field's value, `undefined` while it is empty, or `null` to send every read to
// the runtime, which then finds the answer in the instance's notes.

/** Stands between an instance and what it builds, once it is shared or disposed of. */
export interface Guard {
  /** Gives the value of a provider or `@cached` getter whose slot has none. */
  read(self: Holder, field: Field): unknown;
  /** Throws if the field may not be replaced. */
  checkAssign?(self: Holder, field: Field): void;
}

const GUARD = Symbol.for("reactor-di.guard");

function notesOf(self: Holder): Note | undefined {
  return (realm.anyFrozen ? realm.frozenNotes.get(self) : undefined) ?? self[NOTES];
}

export function noteOf(self: Holder, slot: symbol): Note | undefined {
  let note = notesOf(self);
  while (note && note.slot !== slot) note = note.next;
  return note;
}

export function writeNote(self: Holder, slot: symbol, value: unknown): Note {
  let note = noteOf(self, slot);
  if (!note) {
    note = { slot, next: notesOf(self), value, assigned: false, replaced: undefined };
    if (!writeSlot(self, NOTES, note)) {
      realm.anyFrozen = true;
      realm.frozenNotes.set(self, note);
    }
  }
  note.value = value;
  return note;
}

/** Tells whether the write took: a frozen instance refuses it. */
export function writeSlot(self: Holder, slot: symbol, value: unknown): boolean {
  try {
    self[slot] = value;
    return true;
  } catch {
    return false;
  }
}

/** Empties a field, so that its next read starts afresh. */
export function clear(self: Holder, slot: symbol): void {
  if (noteOf(self, slot)) writeNote(self, slot, ABSENT);
  writeSlot(self, slot, null);
}

/** What a field holds now, or `ABSENT`. Builds nothing. */
export function peek(self: Holder, slot: symbol): unknown {
  const held = self[slot];
  if (held !== undefined && held !== null) return held;
  const note = noteOf(self, slot);
  return note && (note.assigned || stateOf(note.value) !== "rejected") ? note.value : ABSENT;
}

/** The state of a `@cached` promise; `undefined` for any other value. */
export function stateOf(value: unknown): string | undefined {
  return value instanceof Promise ? realm.outcomes.get(value)?.state : undefined;
}

export function guardOf(self: Holder): Guard | undefined {
  return noteOf(self, GUARD)?.value as Guard | undefined;
}

/** The caller must also write `null` to each slot whose reads the guard should see. */
export function setGuard(self: Holder, guard: Guard): void {
  writeNote(self, GUARD, guard);
}

/** The body of every generated setter. */
export function assign(self: Holder, slot: symbol, value: unknown): void {
  const notes = notesOf(self);
  if (notes) guardOf(self)?.checkAssign?.(self, fieldOf(self, slot));
  const replaced = notes ? peek(self, slot) : self[slot];
  self[slot] = value ?? null;
  const note = writeNote(self, slot, value);
  if (!note.assigned && replaced !== ABSENT) note.replaced = replaced;
  note.assigned = true;
}
