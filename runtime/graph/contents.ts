import { type Definition, definitionOf, fieldNamed } from "../engine/definition.js";
import type { Field } from "../engine/field.js";
import { findState } from "../engine/instances.js";
import { ABSENT, descriptorOf, type Instance } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { outcomeOf } from "../fields/promises.js";

// What an object holds, found without building anything or running a getter. Each function gives `ABSENT` for nothing.

export function keptBy({ values }: State, { index }: Field): unknown {
  return index in values ? values[index] : ABSENT;
}

/** What a provider or `@cached` getter has built, even if something has taken its place since. */
export function builtBy(state: State, field: Field): unknown {
  const originals = state.extras?.originals;
  const built = originals?.has(field) ? originals.get(field) : keptBy(state, field);
  return field.kind === "getter" ? settled(built) : built;
}

/** What `object[name]` holds, in a data property or a field. */
export function heldBy(object: Instance, name: string): unknown {
  const own = Object.getOwnPropertyDescriptor(object, name);
  if (own && !own.get) return settled(own.value);
  const definition = definitionOf(object);
  const field = definition && fieldNamed(definition, name);
  const state = field && findState(object);
  return state ? settled(keptBy(state, field)) : ABSENT;
}

/** A `@cached` promise that has ended stands for its value, or for none. */
export function settled(value: unknown): unknown {
  const outcome = outcomeOf(value);
  if (!outcome || outcome.status === "pending") return value;
  return outcome.status === "fulfilled" ? outcome.value : ABSENT;
}

/** The field that the class of an instance or a prototype has under `name`, unless a subclass has put a plain member in its place. */
export function fieldInUse(definition: Definition, object: object, name: string): Field | undefined {
  const field = fieldNamed(definition, name);
  if (!field || field.declarer!.prototype.constructor === object.constructor) return field;
  // A `#private` getter has no descriptor, and every other field has a setter.
  const descriptor = descriptorOf(object.constructor.prototype, name);
  return !descriptor || descriptor.set ? field : undefined;
}
