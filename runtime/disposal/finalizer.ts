import type { Holder } from "../realm.js";
import { wiringOf } from "../wiring/model.js";
import { noteOf, writeNote } from "../wiring/slots.js";

// Where the engine has no such symbol, compilers lower `using` to these registered ones.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for("Symbol.asyncDispose") as never);
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? (Symbol.for("Symbol.dispose") as never);

/** On the method that `create` adds for `await using`: the module's own method that it hides, if any. */
export const HIDES = /* @__PURE__ */ Symbol.for("reactor-di.hides");

/** A note on a module: its own dispose method has run. */
const ENDED = /* @__PURE__ */ Symbol.for("reactor-di.ended");

export type Disposer = (this: unknown) => unknown;

export function isReference(value: unknown): value is Holder {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** The method by which any value finalizes itself. It asks first, since some proxies throw at an unknown key. */
export function disposerIn(value: unknown): Disposer | undefined {
  if (!isReference(value)) return undefined;
  const later = ASYNC_DISPOSE in value && value[ASYNC_DISPOSE];
  const own = isReference(later) && HIDES in later ? later[HIDES] : later;
  const method = typeof own === "function" ? own : DISPOSE in value && value[DISPOSE];
  return typeof method === "function" ? (method as Disposer) : undefined;
}

/** A module may be ended by its owner and by `await using`, but its own method runs once. */
export function finalize(value: Holder, disposer: Disposer): unknown {
  if (wiringOf(value)?.strategy) {
    if (noteOf(value, ENDED)) return undefined;
    writeNote(value, ENDED, true);
  }
  return disposer.call(value);
}
