import type { Definition } from "../engine/definition.js";
import { type Field, isDependency } from "../engine/field.js";
import { isTransient } from "./values.js";
import { ReactorDiError } from "../error.js";

// Decides which fields of a class are shared by all threads, and which have a value in each thread.

/** Whether each thread has a value of its own, built or assigned. */
export function isPerThread(definition: Definition, field: Field): boolean {
  if (field.flags.local) return true;
  if (isDependency(field) || isTransient(field)) return false;
  return (field.declarer!.options.strategy ?? definition.strategy ?? "thread_safe") !== "thread_safe";
}

/** Whether a field is built once, under a lock. */
export function isShared(definition: Definition, field: Field): boolean {
  return !isDependency(field) && !isTransient(field) && !isPerThread(definition, field);
}

/** The shared fields, in the order of their locks. */
export function sharedFields(definition: Definition): Field[] {
  return definition.fields.filter((field) => isShared(definition, field));
}

export function checkThreadSafe(
  caller: string,
  name: string,
  definition: Definition | undefined,
): Definition {
  const strategy = definition?.strategy;
  if (strategy === "thread_safe") return definition!;
  const found = strategy ? `its strategy is ${strategy.toUpperCase()}` : "it is not a module";
  throw new ReactorDiError(
    "NOT_THREAD_SAFE",
    `${caller}() cannot take ${name}: ${found}. Declare it with @module(CachingStrategy.THREAD_SAFE).`,
  );
}
