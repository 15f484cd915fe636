import { type Field, isDependency } from "../engine/field.js";
import { findState, stateOf } from "../engine/instances.js";
import type { Instance } from "../engine/objects.js";
import { assignInState } from "../engine/write.js";
import { fieldInUse, keptBy } from "../graph/contents.js";

// An assigned value is an own property until its instance is shared. From then on it is kept in the instance's
// state, so that every later assignment goes through the setter, where the guard checks it.

/** The field whose assigned value is the own property `name`, if there is such a field. */
export function assignedField(instance: Instance, name: string): Field | undefined {
  const own = Object.getOwnPropertyDescriptor(instance, name);
  return own && !own.get
    ? fieldInUse(stateOf(instance).definition, Object.getPrototypeOf(instance), name)
    : undefined;
}

export function isAssigned(instance: Instance, field: Field): boolean {
  return assignedField(instance, field.name) === field || !!findState(instance)?.extras?.assigned?.has(field);
}

/** What a field holds now, or `ABSENT`. Builds nothing. */
export function peek(instance: Instance, field: Field): unknown {
  return assignedField(instance, field.name) === field
    ? instance[field.name]
    : keptBy(stateOf(instance), field);
}

export function moveAssignedIntoState(instance: Instance): void {
  for (const name of Object.getOwnPropertyNames(instance)) {
    const field = assignedField(instance, name);
    const value = field && instance[name];
    if (field && Reflect.deleteProperty(instance, name)) assignInState(stateOf(instance), field, value);
  }
}

export function isTransient(field: Field): boolean {
  return !isDependency(field) && !field.keeps;
}
