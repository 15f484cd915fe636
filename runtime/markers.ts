// The plugins read these names in a field's annotation. To the type checker they are transparent.

/**
 * Marks a dependency that comes from an owning module, and is never built or forwarded. `Name` asks for a member
 * with another name, or for a path into a nested module, such as `"cars.repo"`.
 *
 * @example
 * ```ts
 * import { component, type Lookup, module } from "reactor-di";
 *
 * @component
 * class Reports {
 *   constructor(readonly url: Lookup<string, "replicaUrl">) {}
 * }
 * @module
 * class App {
 *   replicaUrl = "postgres://replica";
 *   declare reports: Reports;
 * }
 * console.log(new App().reports.url); // => postgres://replica
 * ```
 * @throws `MISSING` on a read, if nothing provides the name and the dependency is not optional.
 */
// oxlint-disable-next-line no-unused-vars -- only the plugins read Name
export type Lookup<T, Name extends string = string> = T;

/**
 * Marks a provider that has the type `Base` and builds the class `Impl`. This binds an interface to a class.
 * `Make<Command[], [Play, Skip]>` builds a list.
 *
 * @example
 * ```ts
 * import { type Make, module } from "reactor-di";
 *
 * interface Store { kind: string }
 * class DiskStore implements Store { kind = "disk"; }
 *
 * @module
 * class App {
 *   declare store: Make<Store, DiskStore>;
 * }
 * console.log(new App().store.kind); // => disk
 * ```
 * @throws `NOT_A_CLASS` if `Impl` is only a type: at compile time, or on a read if it is imported.
 */
// oxlint-disable-next-line no-unused-vars -- only the plugins read Impl
export type Make<Base, Impl extends Base> = Base;

/**
 * Marks a provider that is built on every read, whatever the module's strategy. A component keeps the instance
 * that it was injected with. The module does not finalize these instances.
 *
 * @example
 * ```ts
 * import { CachingStrategy, module, type Transient } from "reactor-di";
 *
 * class Job {}
 *
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class App {
 *   declare job: Transient<Job>;
 * }
 * const app = new App();
 * console.log(app.job === app.job); // => false
 * ```
 * @throws `MISPLACED_MARKER` at compile time, unless it is on a module's provider.
 */
export type Transient<T> = T;

/**
 * Marks a provider that each thread builds for itself, in a module that is shared between threads. Use it for
 * values that cannot be shared, such as sockets and functions. It is also valid as a `@cached` getter's return type.
 *
 * @example
 * ```ts
 * import { CachingStrategy, type Local, module } from "reactor-di";
 * import { share } from "reactor-di/threads";
 *
 * class Logger {
 *   write = (line: string) => console.log(line);
 * }
 * @module(CachingStrategy.THREAD_SAFE)
 * class App {
 *   declare logger: Local<Logger>;
 * }
 * const app = new App();
 * share(app);
 * app.logger.write("one for each thread"); // => one for each thread
 * ```
 * @throws `INVALID_MARKER` at compile time, together with `Current`.
 */
export type Local<T> = T;

/**
 * Marks a field that is looked up again at every read. Its value comes from the innermost scope that `within` has
 * entered and that descends from the component's module, or else from that module. This is how a singleton sees
 * the current request. `Name` asks for a member with another name, as in `Lookup`.
 *
 * @example
 * ```ts
 * import { CachingStrategy, component, createScope, type Current, module } from "reactor-di";
 * import { within } from "reactor-di/context";
 *
 * @component
 * class Orders {
 *   declare user: Current<string>;
 * }
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class App {
 *   declare orders: Orders;
 * }
 * @module
 * class Visit {
 *   declare user: string;
 * }
 * const app = new App();
 * console.log(within(createScope(app, Visit, { user: "guest" }), () => app.orders.user)); // => guest
 * ```
 * @throws On a read, `MISSING` if nothing provides the name and the field is not optional, and `DISPOSED` if the
 * entered scope has been disposed of. It is a compile error on a constructor parameter, or with another marker.
 */
// oxlint-disable-next-line no-unused-vars -- only the plugins read Name
export type Current<T, Name extends string = string> = T;

/**
 * Marks a provider, list or `@cached` getter of a module that `start` builds even if nothing depends on it.
 * Use it for a class that does its work in its constructor, such as registering itself with a framework.
 *
 * @example
 * ```ts
 * import { CachingStrategy, type Eager, module, start } from "reactor-di";
 *
 * class Consumer {
 *   constructor() { console.log("subscribed"); }
 * }
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class App {
 *   declare consumer: Eager<Consumer>;
 * }
 * await start(new App()); // => subscribed
 * ```
 * @throws `INVALID_MARKER` at compile time, together with `Transient`, `Lookup` or `Current`. If the constructor
 * throws, `start` rejects with that error.
 */
export type Eager<T> = T;
