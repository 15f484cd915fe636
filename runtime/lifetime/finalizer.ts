import type { Holder } from "../realm.js";

// Where the engine has no such symbol, compilers lower `using` to these registered ones.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for("Symbol.asyncDispose") as never);
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? (Symbol.for("Symbol.dispose") as never);

/** Marks the method that `create` adds for `await using`, which only leads back to `dispose`. */
export const ADDED = /* @__PURE__ */ Symbol.for("reactor-di.added");

export type Disposer = ((this: unknown) => unknown) & { readonly [ADDED]?: true };

export function isReference(value: unknown): value is Holder {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** The method by which a value finalizes itself. It asks first, since some proxies throw at an unknown key. */
export function disposerOf(value: unknown): Disposer | undefined {
  if (!isReference(value)) return undefined;
  const later = ASYNC_DISPOSE in value && value[ASYNC_DISPOSE];
  if (typeof later === "function" && !(ADDED in later)) return later as Disposer;
  const now = DISPOSE in value && value[DISPOSE];
  return typeof now === "function" ? (now as Disposer) : undefined;
}
