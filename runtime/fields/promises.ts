import type { Field } from "../engine/field.js";
import { isObject } from "../engine/objects.js";
import { unfulfilled } from "../engine/read.js";
import type { State } from "../engine/state.js";
import { shared } from "../realm.js";

/** How a promise of a `@cached` getter has ended, if it has. */
export interface Outcome {
  status: "pending" | "fulfilled" | "rejected";
  value?: unknown;
}

const outcomes = /* @__PURE__ */ shared("outcomes", /* @__PURE__ */ new WeakMap<object, Outcome>());

export function outcomeOf(value: unknown): Outcome | undefined {
  return outcomes.get(value as object);
}

/** `instanceof` would miss the promises of other realms, and reading `then` would start a lazy query builder. */
export function isPromise(value: unknown): value is Promise<unknown> {
  try {
    return isObject(value) && value[Symbol.toStringTag] === "Promise";
  } catch {
    // Some proxies throw at an unknown key.
    return false;
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  try {
    return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
  } catch {
    // Some proxies throw at an unknown key.
    return false;
  }
}

/**
 * Records how a promise ends. If it rejects, the field that keeps it forgets it.
 * The result is a new promise, so a rejection that nobody handles still shows.
 */
export function track(promise: PromiseLike<unknown>, state?: State, field?: Field): Promise<unknown> {
  const outcome: Outcome = { status: "pending" };
  const tracked: Promise<unknown> = Promise.resolve(promise).then(
    (value) => {
      unfulfilled.delete(tracked);
      outcome.status = "fulfilled";
      return (outcome.value = value);
    },
    (error: unknown) => {
      outcome.status = "rejected";
      const drop = (): unknown => state && state.values[field!.index] === tracked && forget(state, field!);
      // React's `use` puts `status` on a promise. To show the failure, its next render must get the same promise.
      if ("status" in tracked) setTimeout(drop, 1000);
      else drop();
      throw error;
    },
  );
  unfulfilled.add(tracked);
  outcomes.set(tracked, outcome);
  return tracked;
}

/** A promise that is known to have ended well. */
export function fulfilled(value: unknown): Promise<unknown> {
  const promise = Promise.resolve(value);
  outcomes.set(promise, { status: "fulfilled", value });
  return promise;
}

/** Empties a field, so that its next read starts afresh. */
export function forget(state: State, field: Field): void {
  delete state.values[field.index];
  state.extras?.originals?.delete(field);
}
