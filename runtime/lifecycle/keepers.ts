import { definitionOf } from "../engine/definition.js";
import type { Field } from "../engine/field.js";
import type { State } from "../engine/state.js";
import { shared } from "../realm.js";
import { disposerOf } from "./disposer.js";

/** One field of one object. */
export interface Member {
  readonly state: State;
  readonly field: Field;
}

/** For an object that may need finalizing: the `@cached` getter that returned it first, while that keeps it. */
export const keepers = /* @__PURE__ */ shared("keepers", /* @__PURE__ */ new WeakMap<object, Member>());

/** Notes that a getter has returned `value`, and gives it back. */
export function recordKeeper(state: State, field: Field, value: unknown): unknown {
  const isResource = !field.flags.alias && (disposerOf(value) ?? definitionOf(value)?.builds);
  if (isResource && !keepers.get(value as object)) keepers.set(value as object, { state, field });
  return value;
}
