import { singleton } from "../realm.js";
import { isObject } from "./reflect.js";

/** How a `@cached` promise has ended, if it has. */
export interface Outcome {
  state: "pending" | "fulfilled" | "rejected";
  value?: unknown;
}

export const promises = singleton("promises", {
  /** How many promises are pending, and how many getters are awaited. At 0, a promise is a value like any other. */
  watched: 0,
  outcomes: new WeakMap<object, Outcome>(),
});

export function outcomeOf(value: unknown): Outcome | undefined {
  return promises.outcomes.get(value as object);
}

// Not `instanceof`, which misses other realms; not `then`, which would start a lazy query builder.
export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && value[Symbol.toStringTag] === "Promise";
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function";
}

/** Records how a promise ends. The result is a new promise, so an unhandled rejection still shows. */
export function track(promise: Promise<unknown>): Promise<unknown> {
  const outcome: Outcome = { state: "pending" };
  const tracked = Promise.resolve(promise).then(
    (value) => {
      promises.watched--;
      outcome.state = "fulfilled";
      return (outcome.value = value);
    },
    (error: unknown) => {
      promises.watched--;
      outcome.state = "rejected";
      throw error;
    },
  );
  promises.watched++;
  promises.outcomes.set(tracked, outcome);
  return tracked;
}

/** A promise that is known to have ended well. */
export function fulfilled(value: unknown): Promise<unknown> {
  const promise = Promise.resolve(value);
  promises.outcomes.set(promise, { state: "fulfilled", value });
  return promise;
}
