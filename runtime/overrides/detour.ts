import { type Holder, singleton } from "../realm.js";
import { stack } from "../wiring/stack.js";
import { block, type State, States } from "../wiring/state.js";
import { familyOf } from "./fakes.js";
import { readUnderFakes } from "./read.js";

// Components that kept the real value cannot be found, since a module does not remember its transients.
// So while an override is in force, getters are handed an empty state, which sends every read to the runtime.

const detours = /* @__PURE__ */ singleton("detours", { users: 0, usual: States.prototype.of });

function detoured(this: State, self: Holder): State | undefined {
  const state = detours.usual.call(this, self);
  if (!state || !familyOf(self)) return state;
  const empty = new States(self, {});
  block(empty, 1);
  return empty;
}

export function beginDetour(): void {
  detours.users++;
  States.prototype.of = detoured;
  stack.fromOwners = readUnderFakes;
}

/** After the last, reads take their short way again. */
export function endDetour(): void {
  if (--detours.users > 0) return;
  States.prototype.of = detours.usual;
  stack.fromOwners = undefined;
}
