import { createField, type Details, type Field, type Flags } from "../engine/field.js";
import type { State } from "../engine/state.js";
import { fault } from "../fault.js";
import { recordKeeper } from "../lifecycle/keepers.js";
import { isPromise, track } from "./promises.js";

export interface CachedOptions {
  readonly dispose?: Details["dispose"];
  readonly awaited?: unknown;
}

/** The key of the method that holds the body of a `@cached` getter. */
/* @__NO_SIDE_EFFECTS__ */
export function symbol(name: string): symbol {
  return Symbol(name);
}

/** Describes a `@cached` getter, whose body is the method under `body`. */
/* @__NO_SIDE_EFFECTS__ */
export function cached(body: symbol, flags?: Flags, options?: CachedOptions): Field {
  const name = body.description!;
  const dispose = options?.dispose;
  if (dispose !== undefined && dispose !== false && typeof dispose !== "function")
    throw fault("INVALID_ARGUMENT", name, (say) => say.disposeOption(name, dispose));
  if (options?.awaited) throw fault("INVALID_ARGUMENT", name, (say) => say.hiddenAwaited(name));
  const run = (state: State, field: Field): unknown => {
    // A mixin that copied the getter may not have copied the body, and a class decorator's replacement may lack it.
    const value = ((field.declarer!.prototype[body] ?? state.self[body]) as () => unknown).call(state.self);
    const record = (result: unknown): unknown => recordKeeper(state, field, result);
    return isPromise(value) ? track(Promise.resolve(value).then(record), state, field) : record(value);
  };
  return createField("getter", run, flags, { dispose });
}
