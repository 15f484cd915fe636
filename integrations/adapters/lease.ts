import { dispose } from "../../runtime/index.js";
import { within } from "./promises.js";
import { isThenable } from "./runtime.js";

const GRACE_MS = 500;

export interface LeaseTerms {
  /** Runs a task soon. The next user often takes over just after the last has let go. */
  readonly defer: (task: () => void) => void;
  readonly report: (failure: unknown) => unknown;
}

/** Keeps a scope open while anything holds it, and then disposes of it, once. */
export class Lease<M extends object> {
  readonly scope: M;
  /** Resolves after the last finalizer. */
  readonly ended: Promise<void>;
  isOver = false;
  readonly #terms: LeaseTerms;
  #holds = 0;
  #onEnd!: () => void;

  constructor(scope: M, terms: LeaseTerms) {
    this.scope = scope;
    this.#terms = terms;
    this.ended = new Promise((resolve) => (this.#onEnd = resolve));
  }

  /** Gives the function that lets go, to be called once. */
  hold(): () => void {
    const { defer } = this.#terms;
    this.#holds++;
    return () => {
      if (--this.#holds === 0) defer(() => void this.#end());
    };
  }

  /**
   * Holds the scope until `work` has returned, or until its promise has settled. A thenable comes back as
   * a promise, since a query builder runs its query at each call of `then`.
   */
  during<Result>(work: () => Result): Result {
    const release = this.hold();
    try {
      const result = work();
      return isThenable(result) ? (Promise.resolve(result).finally(this.hold()) as Result) : result;
    } finally {
      release();
    }
  }

  /**
   * Holds the scope for something that may never end, or only once a finalizer has run. Leave `work` out
   * if its end cannot be seen.
   */
  holdBriefly(work: Promise<unknown> = new Promise(() => {})): void {
    const release = this.hold();
    void within(GRACE_MS, work).then(release, release);
  }

  async #end(): Promise<void> {
    if (this.#holds > 0 || this.isOver) return;
    this.isOver = true;
    // Nobody awaits this, so a rejection would end the process, even one of the log itself.
    await dispose(this.scope).catch(this.#terms.report).catch(console.error);
    this.#onEnd();
  }
}
