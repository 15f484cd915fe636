import { isReference } from "../engine/objects.js";

export type Disposer = ((this: unknown) => unknown) & { [WRAPS]?: Disposer | undefined };

// A polyfill may come after the runtime. Without one, compilers lower `using` to these registered symbols.
export const asyncDisposeKey = (): symbol => Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");
export const disposeKey = (): symbol => Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** Then `[Symbol.dispose]() {}` defines a method named "undefined". Elsewhere that is an ordinary name. */
const lacksSymbols = /* @__PURE__ */ (() => !Symbol.dispose || !Symbol.asyncDispose)();

/** On the method that `create` adds for `await using`: the module's own method that it wraps, if any. */
export const WRAPS: unique symbol = /* @__PURE__ */ Symbol.for("reactor-di.wraps") as never;

/** The method by which a value finalizes itself, if it has one. */
export function disposerOf(value: unknown): Disposer | undefined {
  if (!isReference(value)) return undefined;
  const method = methodOf(value, asyncDisposeKey()) ?? methodOf(value, disposeKey());
  return method ?? (lacksSymbols ? methodOf(value, "undefined") : undefined);
}

function methodOf(object: Record<PropertyKey, unknown>, key: PropertyKey): Disposer | undefined {
  try {
    const method = key in object && object[key];
    if (typeof method !== "function") return undefined;
    return WRAPS in method ? (method as Disposer)[WRAPS] : (method as Disposer);
  } catch {
    // Some proxies throw at an unknown key.
    return undefined;
  }
}
