import { fault } from "../fault.js";
import type { Holder } from "../realm.js";
import { enter, leave } from "./construct.js";
import type { Field, FieldSpec } from "./model.js";
import { isPromise, track } from "./promises.js";

export interface CachedOptions {
  readonly dispose?: FieldSpec["dispose"];
  readonly awaited?: unknown;
}

/** Describes a `@cached` getter, whose body is now the method under `slot`. */
export function cached(slot: symbol, options?: CachedOptions): Omit<FieldSpec, "name"> {
  const label = slot.description!;
  const dispose = options?.dispose;
  if (dispose !== undefined && dispose !== false && typeof dispose !== "function")
    throw fault("INVALID_ARGUMENT", label, (say) => say.disposeOption(label, dispose));
  if (options?.awaited) throw fault("INVALID_ARGUMENT", label, (say) => say.hiddenAwaited(label));
  return { slot, dispose, make: (self, field) => run(self, field, slot) };
}

function run(self: Holder, field: Field, body: symbol): unknown {
  enter(self, field);
  try {
    // Not `self[body]`, which a mixin may not have copied.
    const value = (field.declarer[body] as () => unknown).call(self);
    return isPromise(value) ? track(value) : value;
  } finally {
    leave();
  }
}
