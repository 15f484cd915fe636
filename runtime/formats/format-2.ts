// What code in format 2 calls, as `reactor-di/compiled`. Published libraries contain such code.
import { extend as extendState } from "../engine/instances.js";
import type { Constructor, Instance } from "../engine/objects.js";
import type { CachedOptions } from "../fields/cached.js";
import { defineOld, type OldClass, type OldField, replaced } from "./adapter.js";

export { state } from "../engine/instances.js";
export { key } from "../engine/state.js";
export { symbol as slot } from "../fields/cached.js";
export { argument, readSlot as read, writeSlot as write } from "./adapter.js";

export const path = true;

export function define(type: Constructor, name: string, builder: unknown, description: OldClass = {}): null {
  defineOld(type, name, description, !!builder);
  return null;
}

export function extend(self: Instance, names: readonly string[] = []): void {
  extendState(self, names);
}

export function cached(slot: symbol, options?: CachedOptions): OldField {
  return { slot, body: slot, options };
}

export function awaited(slot: symbol, options: CachedOptions): OldField {
  return { ...cached(slot, options), mayBeAwaited: true };
}

export function list(
  name: string,
  classes: readonly (() => unknown)[],
  flags?: OldField,
): Record<string, OldField> {
  return { [name]: { ...flags, classes } };
}

export const unstarted = (handle: unknown): unknown => handle;

// The getter of a `@cached` member is `slots(state)[slot] ?? read(state, slot)`. The instance stands in for its state.
const NO_SLOTS = {};
export const stateOf = (_carried: unknown, self: Instance): Instance => self;
export const slots = (): object => NO_SLOTS;

export {
  replaced as above,
  replaced as ask,
  replaced as base,
  replaced as builder,
  replaced as fill,
  replaced as forwarded,
  replaced as from,
  replaced as isUsual,
  replaced as keep,
  replaced as outer,
  replaced as own,
  replaced as owner,
  replaced as pass,
  replaced as self,
};
