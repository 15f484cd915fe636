import type { Holder } from "../realm.js";

// Where the engine has no such symbol, compilers lower `using` to these registered ones.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for("Symbol.asyncDispose") as never);
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? (Symbol.for("Symbol.dispose") as never);

/** Marks the method that `create` adds for `await using`, which only leads back to `dispose`. */
export const ADDED = /* @__PURE__ */ Symbol.for("reactor-di.added");

type Disposer = (this: unknown) => unknown;

export function isReference(value: unknown): value is Holder {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** The method by which any value finalizes itself. It asks first, since some proxies throw at an unknown key. */
export function disposerIn(value: unknown): Disposer | undefined {
  if (!isReference(value)) return undefined;
  return choose(ASYNC_DISPOSE in value && value[ASYNC_DISPOSE], DISPOSE in value && value[DISPOSE]);
}

/** The same for an instance that a provider built, at half the cost. */
export function disposerOf(instance: Holder): Disposer | undefined {
  return choose(instance[ASYNC_DISPOSE], instance[DISPOSE]);
}

function choose(later: unknown, now: unknown): Disposer | undefined {
  if (typeof later === "function" && !(ADDED in later)) return later as Disposer;
  return typeof now === "function" ? (now as Disposer) : undefined;
}
