/**
 * The argument of `@module`, which says whether its providers are singletons or transient. Most modules want
 * `NOT_THREAD_SAFE`.
 *
 * @example
 * ```ts
 * import { CachingStrategy, module } from "reactor-di";
 *
 * class Db {}
 *
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class Singletons {
 *   declare db: Db;
 * }
 * @module(CachingStrategy.DISABLED)
 * class Transients {
 *   declare db: Db;
 * }
 * for (const app of [new Singletons(), new Transients()]) console.log(app.db === app.db);
 * // => true
 * // => false
 * ```
 * @throws `INVALID_STRATEGY` from `@module`, if it is given anything else.
 */
export const CachingStrategy = {
  /** Transient: a provider is built on every read. This is the default. */
  DISABLED: "disabled",
  /** Singleton: a provider is built once for each instance of the module. */
  NOT_THREAD_SAFE: "not_thread_safe",
  /** Singleton, also among all the threads that share the module. */
  THREAD_SAFE: "thread_safe",
} as const;

export type CachingStrategy = (typeof CachingStrategy)[keyof typeof CachingStrategy];
