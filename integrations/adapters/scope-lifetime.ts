import { dispose } from "../../runtime/index.js";
import { isThenable } from "./runtime.js";
import { withTimeLimit } from "./time-limits.js";

/** Calls `work` with `scope` as the current scope, as `within` does. */
export type EnterScope = <Result>(scope: object, work: () => Result) => Result;

export interface LifetimeOptions {
  readonly enter?: EnterScope | undefined;
  /** Delays the disposal a little, because the next handler often starts just after the last one ends. */
  readonly defer: (task: () => void) => void;
  /** Receives the error of a failed disposal. */
  readonly onError: (error: unknown) => unknown;
}

/** Counts the users of a scope, and disposes of the scope once, when the last of them releases it. */
export class ScopeLifetime<M extends object> {
  readonly scope: M;
  /** Resolves after the last finalizer. It never rejects. */
  readonly finalized: Promise<void>;
  /** True from the moment that disposal starts. */
  isDisposed = false;
  readonly #options: LifetimeOptions;
  #users = 0;
  #startDisposal!: () => void;

  constructor(scope: M, options: LifetimeOptions) {
    this.scope = scope;
    this.#options = options;
    // The chain is built here so that it never runs in the async context of another request.
    this.finalized = new Promise<void>((resolve) => (this.#startDisposal = resolve))
      .then(() => this.enter(() => dispose(scope)))
      .catch(options.onError)
      // An unhandled rejection would end the process, so a failure of `onError` is logged too.
      .then(
        () => {},
        (error: unknown) => console.error(error),
      );
  }

  /** Keeps the scope open until the returned function is called. Call it exactly once. */
  retain(): () => void {
    const { defer } = this.#options;
    this.#users++;
    return () => {
      if (--this.#users === 0) defer(() => this.#disposeIfUnused());
    };
  }

  /** Calls `work`, with the scope as the current one if the adapter was asked for that. */
  enter<Result>(work: () => Result): Result {
    const { enter } = this.#options;
    return enter ? enter(this.scope, work) : work();
  }

  /**
   * Calls `work` in the scope, and keeps that open until `work` returns or its promise settles. A thenable is
   * returned as a promise, because a query builder runs its query at each call of `then`.
   */
  run<Result>(work: () => Result): Result {
    const release = this.retain();
    try {
      return this.enter(() => {
        const result = work();
        return isThenable(result) ? (Promise.resolve(result).finally(this.retain()) as Result) : result;
      });
    } finally {
      release();
    }
  }

  /** Keeps the scope open for `milliseconds`, or until `work` settles if that is sooner. */
  retainAtMost(milliseconds: number, work: Promise<unknown> = new Promise(() => {})): void {
    const release = this.retain();
    void withTimeLimit(milliseconds, work).then(release, release);
  }

  #disposeIfUnused(): void {
    if (this.#users > 0) return;
    this.isDisposed = true;
    this.#startDisposal();
  }
}
