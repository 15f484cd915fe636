import { type Field, isDependency } from "../engine/field.js";
import { findState, stateOf } from "../engine/instances.js";
import type { Instance } from "../engine/objects.js";
import { assignInState } from "../engine/write.js";
import { fieldInUse, keptBy } from "../graph/contents.js";

// An assigned value is an own property until its object is shared. From then on it is kept in the state, so that
// every later assignment comes to the guard.

/** The field that an own property is the assigned value of, if it is one. */
export function assignedField(holder: Instance, name: string): Field | undefined {
  const own = Object.getOwnPropertyDescriptor(holder, name);
  return own && !own.get
    ? fieldInUse(stateOf(holder).definition, Object.getPrototypeOf(holder), name)
    : undefined;
}

export function isAssigned(holder: Instance, field: Field): boolean {
  return assignedField(holder, field.name) === field || !!findState(holder)?.extras?.assigned?.has(field);
}

/** What a field holds now, or `ABSENT`. Builds nothing. */
export function peek(holder: Instance, field: Field): unknown {
  return assignedField(holder, field.name) === field ? holder[field.name] : keptBy(stateOf(holder), field);
}

export function moveAssignedIntoState(holder: Instance): void {
  for (const name of Object.getOwnPropertyNames(holder)) {
    const field = assignedField(holder, name);
    const value = field && holder[name];
    if (field && Reflect.deleteProperty(holder, name)) assignInState(stateOf(holder), field, value);
  }
}

export function isTransient(field: Field): boolean {
  return !isDependency(field) && !field.keeps;
}
