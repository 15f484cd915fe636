import type { Field } from "./field.js";
import { findState } from "./instances.js";
import { ABSENT, descriptorOf, holderOf, type Instance } from "./objects.js";
import { checkReceiver, fieldIn, isPrivate } from "./read.js";
import { extrasOf, Handle, key, type State } from "./state.js";

/** The body of every setter. An assigned value becomes an ordinary property, which hides the getter. */
export function write(self: Instance, declared: Field, given: unknown): void {
  checkReceiver(self, declared);
  const { name, details } = declared;
  const state = findState(self);
  const field = state ? fieldIn(state, declared) : declared;
  state?.extras?.guard?.checkAssign(state, field);
  const value = details.awaited ? details.awaited.accept(given) : given;
  const property = { value, writable: true, enumerable: true, configurable: true };
  if (!state) return void Object.defineProperty(self, name, property);
  // An own accessor belongs to a spy or to a library such as MobX, and stays.
  if (
    !isPrivate(field) &&
    !isReachedBySuper(self, declared) &&
    !Object.getOwnPropertyDescriptor(self, name)?.get &&
    defineOwn(self, name, property)
  )
    return;
  // A frozen object refuses this assignment, and a library that observes the object sees a change.
  self[key] = new Handle(state);
  assignInState(state, field, value);
}

/** Whether a subclass has an accessor of its own for the field, which an own property would hide too. */
function isReachedBySuper(self: Instance, { name, declarer }: Field): boolean {
  const prototype = Object.getPrototypeOf(self) as object;
  if (prototype === declarer!.prototype) return false;
  const nearest = descriptorOf(prototype, name);
  return !!nearest?.get && nearest.set !== descriptorOf(declarer!.prototype, name)?.set;
}

function defineOwn(self: Instance, name: string, property: PropertyDescriptor): boolean {
  try {
    return Reflect.defineProperty(self, name, property);
  } catch {
    // A draft of immer takes only assignments, and hands them to any setter that it finds on a prototype.
    const prototype = holderOf(Object.getPrototypeOf(self), name)!;
    const accessor = Object.getOwnPropertyDescriptor(prototype, name)!;
    Object.defineProperty(prototype, name, { value: undefined, writable: true });
    try {
      return Reflect.set(self, name, property.value);
    } finally {
      Object.defineProperty(prototype, name, accessor);
    }
  }
}

export function assignInState(state: State, field: Field, value: unknown): void {
  (extrasOf(state).assigned ??= new Set()).add(field);
  replaceValue(state, field, value);
}

/** Puts a value in the place of what the field has built, which must still be finalized. */
export function replaceValue(state: State, field: Field, value: unknown): void {
  const originals = (extrasOf(state).originals ??= new Map());
  if (!originals.has(field))
    originals.set(field, field.index in state.values ? state.values[field.index] : ABSENT);
  state.values[field.index] = value;
}
