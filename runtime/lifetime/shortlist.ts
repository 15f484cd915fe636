import { type Holder, NOTES, OWNER } from "../realm.js";
import type { Wiring } from "../wiring/model.js";
import { stateOf, writeSlot } from "../wiring/slots.js";
import { assignmentIn, wiringIn } from "./contents.js";
import { disposerIn, disposerOf, isReference } from "./finalizer.js";
import { outlineOf } from "./outline.js";

/**
 * The objects to finalize, each after all that it uses, if `module` is as plain as most scopes are: its
 * class's order holds, nothing is nested, and only providers have finalizers. Else it needs an agenda.
 * Marks the empty slots, so that a guard will see them filled.
 */
export function shortlist(module: Holder, wiring: Wiring): Holder[] | undefined {
  const { fields, isFlat } = outlineOf(wiring).sequence;
  if (!isFlat || Object.getPrototypeOf(module) !== wiring.prototype) return undefined;
  const notes = module[NOTES];
  const due: Holder[] = [];
  for (const { slot, factory } of fields) {
    const value = module[slot] as Holder | null | undefined;
    if (value === undefined || value === null) {
      if (!writeSlot(module, slot, null)) return undefined;
    } else if (assignmentIn(notes, slot)) {
      continue;
    } else if (factory) {
      if (factory.dispose !== undefined || stateOf(value) || wiringIn(value) || disposerIn(value))
        return undefined;
    } else if (value[NOTES]) {
      return undefined;
    } else if (disposerOf(value) && !due.includes(value)) {
      due.push(value);
    }
  }
  for (let note = notes; note; note = note.next) {
    const { assigned, replaced, value } = note;
    if (!assigned || replaced !== undefined) return undefined;
    if (isReference(value) && (OWNER in value || due.includes(value))) return undefined;
  }
  return due;
}
