import { ReactorDiError } from "../error.js";
import { type Outcome, realm } from "../realm.js";
import { enter, leave } from "./construct.js";
import { isObject } from "./members.js";
import type { Factory } from "./model.js";

/** Describes a `@cached` getter, whose body is now the method under `body`. */
export function factory(body: symbol, options?: { readonly dispose?: Factory["dispose"] }): Factory {
  const dispose = options?.dispose;
  if (dispose !== undefined && dispose !== false && typeof dispose !== "function") {
    throw new ReactorDiError(
      "INVALID_ARGUMENT",
      `The dispose option of ${body.description} is ${String(dispose)}. Pass a function or false.`,
    );
  }
  return {
    dispose,
    run(self, slot) {
      enter(self, slot, undefined);
      try {
        const value = (self[body] as () => unknown)();
        return isPromise(value) ? track(value) : value;
      } finally {
        leave();
      }
    },
  };
}

// Not `instanceof`, which misses other realms; not `then`, which would start a lazy query builder.
export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && value[Symbol.toStringTag] === "Promise";
}

/** Records how a promise ends. The result is a new promise, so an unhandled rejection still shows. */
export function track(promise: Promise<unknown>): Promise<unknown> {
  const outcome: Outcome = { state: "pending" };
  const tracked = Promise.resolve(promise).then(
    (value) => {
      realm.pending--;
      outcome.state = "fulfilled";
      return (outcome.value = value);
    },
    (error: unknown) => {
      realm.pending--;
      outcome.state = "rejected";
      throw error;
    },
  );
  realm.pending++;
  realm.outcomes.set(tracked, outcome);
  return tracked;
}
