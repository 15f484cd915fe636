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
