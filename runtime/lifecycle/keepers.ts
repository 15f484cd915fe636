import { definitionOf } from "../engine/definition.js";
import type { Field } from "../engine/field.js";
import { extrasOf, type State } from "../engine/state.js";
import { shared } from "../realm.js";
import { disposerOf } from "./disposer.js";

/** Stands for an object whose getters keep values. A value may outlive that object, and must not hold it in memory. */
interface Keeper {
  isDisposed: boolean;
}

declare module "../engine/state.js" {
  interface Extras {
    keeper?: Keeper;
  }
}

/** For an object that may need finalizing: the `@cached` getter that returned it first. */
const keepers = /* @__PURE__ */ shared(
  "keepers",
  /* @__PURE__ */ new WeakMap<object, { readonly keeper: Keeper; readonly field: Field }>(),
);

/** Notes that a getter has returned `value`, and gives it back. */
export function recordKeeper(state: State, field: Field, value: unknown): unknown {
  const isResource = !field.flags.alias && (disposerOf(value) ?? definitionOf(value)?.builds);
  if (isResource && !isKeptElsewhere(state, field, value as object)) setKeeper(state, field, value as object);
  return value;
}

export function setKeeper(state: State, field: Field, value: object): void {
  keepers.set(value, { keeper: (extrasOf(state).keeper ??= { isDisposed: false }), field });
}

/** Whether another getter returned `value` first, and still keeps it. */
export function isKeptElsewhere(state: State, field: Field, value: object): boolean {
  const first = keepers.get(value);
  return (
    !!first && !first.keeper.isDisposed && (first.keeper !== state.extras?.keeper || first.field !== field)
  );
}

/** Lets the next getter that returns `value` own it, as when a pool hands a connection out again. */
export function release(state: State, value: unknown): void {
  if (keepers.get(value as object)?.keeper === state.extras?.keeper) keepers.delete(value as object);
}

/** Releases all that the getters of a disposed object have returned, or will return. */
export function releaseAll(state: State): void {
  (extrasOf(state).keeper ??= { isDisposed: true }).isDisposed = true;
}
