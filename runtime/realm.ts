/**
 * The one value of this name for all copies of the runtime. An ES module copy and a CommonJS copy may
 * serve the same objects, so whatever they must agree on is kept on the global object.
 */
export function shared<T>(name: string, initial: T): T {
  return ((globalThis as Record<symbol, unknown>)[Symbol.for(`reactor-di.${name}`)] ??= initial) as T;
}
