// The plugins read these names in a field's annotation. To the type checker they are transparent.

/** Comes from the owner, and is never built or forwarded. `Name` asks for exactly that member, or a path as in `"cars.repo"`. */
// oxlint-disable-next-line no-unused-vars -- only the plugins read Name
export type Lookup<T, Name extends string = string> = T;

/** Typed as `Base`, built as `Impl`. `Make<Command[], [Play, Skip]>` builds a list. */
// oxlint-disable-next-line no-unused-vars -- only the plugins read Impl
export type Make<Base, Impl extends Base> = Base;

/** Built on every read, whatever the module's strategy. */
export type Transient<T> = T;

/** One per thread in a shared module. Also valid as a `@cached` getter's return type. */
export type Local<T> = T;

/**
 * A field that is looked up again at every read, and never kept. Its value comes from the innermost scope
 * that `within` has entered and that descends from the component's module, or else from that module.
 * This is how a singleton sees the current request. `Name` asks for exactly that member, as in `Lookup`.
 *
 * It is a compile error on a constructor parameter, and together with any other marker.
 *
 * @example
 * ```ts
 * @component
 * class Orders {
 *   declare user: Current<User>;
 *   declare transaction: Current<Db, "db">;
 * }
 * ```
 * @throws `MISSING` on a read, if nothing provides the name and the field is not optional.
 * @throws `DISPOSED` on a read, if the entered scope has been disposed of.
 */
// oxlint-disable-next-line no-unused-vars -- only the plugins read Name
export type Current<T, Name extends string = string> = T;

/**
 * A provider, list or `@cached` getter of a module that `start` builds even if nothing has asked for it.
 * Use it for a class that does its work in its constructor, such as registering itself with a framework.
 *
 * It combines with `Make` and `Local`. It is a compile error together with `Transient`, `Lookup` or `Current`.
 *
 * @example
 * ```ts
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class App {
 *   declare strategy: Eager<JwtStrategy>;
 * }
 * await start(new App());
 * ```
 */
export type Eager<T> = T;
