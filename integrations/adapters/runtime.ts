// All that the adapters need of the runtime beyond its public entry.
import { checkInstance as checkState } from "../../runtime/arguments.js";
import { stateOf } from "../../runtime/engine/instances.js";
import type { Instance } from "../../runtime/engine/objects.js";
import { chainOf } from "../../runtime/engine/state.js";
import type { Values as ScopeValues } from "../../runtime/scopes/values.js";

export { checkClass } from "../../runtime/arguments.js";
export { enterScope } from "../../runtime/context/enter.js";
export { isThenable } from "../../runtime/fields/promises.js";

/** One object type, not an intersection, so that TypeScript refuses the promise of an async `values`. */
export type Values<M> = { [Key in keyof ScopeValues<M>]: ScopeValues<M>[Key] };

/** Gives the object itself, also if `module` is a proxy of it. */
export function checkInstance(caller: string, module: unknown): Instance {
  return checkState(caller, module).self;
}

/** A module and its owners, nearest first. */
export function withOwners(module: Instance): Instance[] {
  return chainOf(stateOf(module)).map(({ self }) => self);
}
