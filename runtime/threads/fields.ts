import { ReactorDiError } from "../error.js";
import { type Field, isInjected, type Wiring } from "../wiring/model.js";

// Which fields of a class are one for all threads, and which are one for each.

/** Whether each thread has a value of its own, built or assigned. */
export function isPerThread(wiring: Wiring, field: Field): boolean {
  if (field.local) return true;
  if (isInjected(field) || field.transient) return false;
  return (field.strategy ?? wiring.strategy ?? "thread_safe") !== "thread_safe";
}

/** Whether a field is built once, under a lock. */
export function isShared(wiring: Wiring, field: Field): boolean {
  return !isInjected(field) && !field.transient && !isPerThread(wiring, field);
}

/** The shared fields, in the order of their locks. */
export function sharedFields(wiring: Wiring): Field[] {
  return [...wiring.fields.values()].filter((field) => isShared(wiring, field));
}

/** Slots may be symbols, which differ from thread to thread, so a field crosses as its position. */
export function positionOf(wiring: Wiring, field: Field): number {
  return [...wiring.fields.keys()].indexOf(field.slot);
}

export function fieldAt(wiring: Wiring, position: number): Field {
  return [...wiring.fields.values()][position]!;
}

export function checkThreadSafe(caller: string, name: string, wiring: Wiring | undefined): Wiring {
  const strategy = wiring?.strategy;
  if (strategy === "thread_safe") return wiring!;
  const found = strategy ? `its strategy is ${strategy.toUpperCase()}` : "it is no module";
  throw new ReactorDiError(
    "NOT_THREAD_SAFE",
    `${caller}() cannot take ${name}: ${found}. Declare it with @module(CachingStrategy.THREAD_SAFE).`,
  );
}
