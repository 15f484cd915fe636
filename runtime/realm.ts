// An ES-module copy and a CommonJS copy of the runtime may serve one object graph, so every key
// is registered and all mutable state is global.

/** On an instance: its state. On a class: its builder. */
export const KEY: unique symbol = Symbol.for("reactor-di") as never;
/** On an instance of a class in the first format, where it holds nothing now. */
export const FORMAT_1_OWNER: unique symbol = /* @__PURE__ */ Symbol.for("reactor-di.owner") as never;
/** "No value", where `undefined` is a value. */
export const ABSENT: unique symbol = Symbol.for("reactor-di.absent") as never;

/** Any object, as the runtime reads it. */
export type Holder = Record<string | symbol, unknown>;

export interface Constructor {
  new (...args: unknown[]): Holder;
  prototype: Holder;
}

/** The one value of this name that all copies of the runtime use. */
export function singleton<T>(name: string, initial: T): T {
  return ((globalThis as Holder)[Symbol.for(`reactor-di.${name}`)] ??= initial) as T;
}
