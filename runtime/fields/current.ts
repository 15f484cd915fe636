import { memberName, nameOf } from "../engine/definition.js";
import type { Field } from "../engine/field.js";
import { ABSENT } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { fault } from "../fault.js";
import { phaseOf } from "../lifecycle/phase.js";
import { shared } from "../realm.js";

/** A scope that `within` has entered, and the one around it. */
export interface Entered {
  readonly scope: State;
  readonly outer: Entered | undefined;
}

/** `reactor-di/context` fills this in, so that a class with a `Current` field does not need `AsyncLocalStorage` to load. */
export const context = /* @__PURE__ */ shared<{ storage?: { getStore(): Entered | undefined } }>(
  "context",
  {},
);

/** Turns a dependency into a `Current` field. */
/* @__NO_SIDE_EFFECTS__ */
export function current(dependency: Field): Field {
  dependency.read = readCurrent;
  dependency.keeps = false;
  dependency.details = { isCurrent: true };
  return dependency;
}

/** Asks each owner in turn, and before it the innermost entered scope below it. */
function readCurrent(state: State, field: Field): unknown {
  let entered = context.storage?.getStore();
  for (let module = state.definition.strategy ? state : state.owner; module; module = module.owner) {
    const scope = innermostBelow(module, entered);
    if (scope) {
      for (let inner = scope; inner !== module.owner; inner = inner.owner!)
        if (phaseOf(inner) === "disposed") throw disposed(state, field, inner);
      // The other scopes of an owner further up belong to other requests.
      entered = undefined;
      const value = field.compute(scope, field, module);
      if (value !== ABSENT) return value;
    }
    if (module.extras?.isScope) entered = undefined;
    const value = module === state ? ABSENT : field.compute(module, field, module.owner);
    if (value !== ABSENT) return value;
  }
  return ABSENT;
}

/** The innermost entered scope that is `module` or descends from it. */
function innermostBelow(module: State, first: Entered | undefined): State | undefined {
  for (let entered = first; entered; entered = entered.outer) {
    for (let state: State | undefined = entered.scope; state; state = state.owner)
      if (state === module) return entered.scope;
  }
  return undefined;
}

function disposed({ self }: State, { name }: Field, scope: State): Error {
  const label = memberName(self, name);
  return fault("DISPOSED", label, (say) => say.scopeDisposed(label, nameOf(scope.self)));
}
