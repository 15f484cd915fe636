import { ABSENT, type Holder } from "../realm.js";
import { lineOf } from "../wiring/identity.js";
import type { Field, Slot } from "../wiring/model.js";
import { outcomeOf } from "../wiring/promises.js";
import { noteOf, peek } from "../wiring/slots.js";

// What an object holds, found without building anything or running a getter.

/** What a member holds now, or `ABSENT`. */
export function heldBy(holder: Holder, name: string, field: Field | undefined): unknown {
  if (field) return settled(peek(holder, field.slot));
  const own = Object.getOwnPropertyDescriptor(holder, name);
  return own && "value" in own ? own.value : ABSENT;
}

/** What a provider or `@cached` getter has built, even if an assignment has replaced it since. */
export function builtBy(holder: Holder, { slot, make }: Field): unknown {
  const note = noteOf(holder, slot);
  const built = note?.assigned ? note.replaced : peek(holder, slot);
  return make ? settled(built) : built;
}

export function isAssigned(holder: Holder, slot: Slot): boolean {
  return !!noteOf(holder, slot)?.assigned;
}

/** A `@cached` promise that has ended stands for its value, or for none. */
function settled(value: unknown): unknown {
  const outcome = outcomeOf(value);
  if (!outcome || outcome.state === "pending") return value;
  return outcome.state === "fulfilled" ? outcome.value : ABSENT;
}

/** Whether `object` is `module`, or has it among its owners. */
export function isWithin(object: Holder, module: Holder): boolean {
  return lineOf(object).includes(module);
}
