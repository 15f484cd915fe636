import { ABSENT, type Holder, type Note, NOTES, OWNER, realm, WIRING } from "../realm.js";
import { isInEffect, isObject } from "../wiring/members.js";
import type { Field, Wiring } from "../wiring/model.js";
import { peek, stateOf } from "../wiring/slots.js";

// What an object holds, found without building anything or running a getter.

/** The wiring of any value. It asks first, since some proxies throw at an unknown key. */
export function wiringIn(value: unknown): Wiring | undefined {
  return isObject(value) && WIRING in value ? value[WIRING] : undefined;
}

/** The field that `holder[name]` reads, unless that is a plain member. */
export function fieldNamed(holder: Holder, name: string): Field | undefined {
  const field = wiringIn(holder)?.named.get(name);
  return field && isInEffect(holder, field) ? field : undefined;
}

/** What a member holds now, or `ABSENT`. */
export function heldBy(holder: Holder, name: string, field: Field | undefined): unknown {
  if (field) return settled(peek(holder, field.slot));
  const own = Object.getOwnPropertyDescriptor(holder, name);
  return own && "value" in own ? own.value : ABSENT;
}

/** What a provider or `@cached` getter has built, even if an assignment has replaced it since. */
export function builtBy(holder: Holder, { slot }: Field): unknown {
  const assignment = assignmentIn(holder[NOTES], slot);
  return settled(assignment ? (assignment.replaced ?? ABSENT) : peek(holder, slot));
}

export function isAssigned(holder: Holder, slot: symbol): boolean {
  return assignmentIn(holder[NOTES], slot) !== undefined;
}

export function assignmentIn(notes: Note | undefined, slot: symbol): Note | undefined {
  let note = notes;
  while (note && note.slot !== slot) note = note.next;
  return note?.assigned ? note : undefined;
}

/** A `@cached` promise that has ended stands for its value, or for none. */
function settled(value: unknown): unknown {
  const state = stateOf(value);
  if (state === undefined || state === "pending") return value;
  return state === "fulfilled" ? realm.outcomes.get(value as object)!.value : ABSENT;
}

/** Whether `object` is `module`, or has it among its owners. */
export function isWithin(object: Holder, module: Holder): boolean {
  let above: Holder | undefined = object;
  while (above && above !== module) above = above[OWNER];
  return above !== undefined;
}

/** An object and its owners, nearest first. */
export function lineOf(object: Holder): Holder[] {
  const line = [];
  for (let above: Holder | undefined = object; above; above = above[OWNER]) line.push(above);
  return line;
}

/** An object's topmost owner, or the object itself. */
export function topOf(object: Holder): Holder {
  let top = object;
  while (top[OWNER]) top = top[OWNER];
  return top;
}
