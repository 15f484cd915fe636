import { labelOf } from "../engine/field.js";
import { type Frame, stack } from "../engine/state.js";
import { isPromise } from "../fields/promises.js";
import { shared } from "../realm.js";
import { ReactorDiError } from "../error.js";
import { mayBlock } from "./host.js";
import { declaredCycle } from "./dependencies.js";
import type { SharedProvider } from "./session.js";

/** Timers overflow above this. */
const LONGEST_TIMER = 2 ** 31 - 1;

const thread = /* @__PURE__ */ shared("threadWaits", {
  /** While `resolveAsync` reads: the frame that was on top when it began. */
  asyncRead: undefined as { top: Frame | undefined } | undefined,
  /** For each `WOULD_BLOCK` error, the provider that another thread was building. */
  blockers: /* @__PURE__ */ new WeakMap<object, SharedProvider>(),
});

/** Runs `read`. It throws `WOULD_BLOCK` instead of blocking, unless that would interrupt a factory. */
export function withoutBlocking<T>(read: () => T): T {
  const outer = thread.asyncRead;
  thread.asyncRead = { top: stack.top };
  try {
    return read();
  } finally {
    thread.asyncRead = outer;
  }
}

/** Whether the read on top of the stack is `resolveAsync`'s, with no constructor or getter between them. */
function mustNotBlock(): boolean {
  if (!thread.asyncRead) return false;
  for (let frame = stack.top?.parent; frame && frame !== thread.asyncRead.top; frame = frame.parent) {
    if (frame.field.kind === "provider" || frame.field.kind === "getter") return false;
  }
  return true;
}

export function blockerOf(error: unknown): SharedProvider | undefined {
  return thread.blockers.get(error as object);
}

/** The waits of one read. They have one deadline, however many threads hold the lock in turn. */
export class Wait {
  readonly #start = performance.now();

  /** Blocks until a provider leaves `state`, in which a factory is running. */
  block(provider: SharedProvider, state: number): void {
    const { locks, building, providers } = provider.session;
    if (locks.isOwn(state)) throw cycleError([provider]);
    const reader = building.at(-1);
    const cycle = reader && locks.cycleFrom(reader.lock);
    if (cycle) throw cycleError(cycle.map((lock) => providers.get(lock)));
    if (mustNotBlock() || !mayBlock()) throw wouldBlock(provider);
    locks.sleep(provider.lock, state, this.#timeLeft(provider));
  }

  /** Lets the event loop run until a provider leaves `state`. */
  suspend(provider: SharedProvider, state: number): Promise<void> {
    return provider.session.locks.sleepAsync(provider.lock, state, this.#timeLeft(provider));
  }

  /** Returns `value`. A promise is made to reject if it has not settled by the deadline. */
  limit(provider: SharedProvider, value: unknown): unknown {
    const ms = this.#deadline(provider) - performance.now();
    return isPromise(value) ? rejectAfter(value, ms, () => expired(provider)) : value;
  }

  #deadline(provider: SharedProvider): number {
    return this.#start + provider.session.handle.timeoutMs;
  }

  #timeLeft(provider: SharedProvider): number {
    const ms = this.#deadline(provider) - performance.now();
    if (ms <= 0) throw expired(provider);
    return ms;
  }
}

/** Makes a factory's promise reject at the deadline, if it is then still part of a cycle. */
export function rejectOnCycle(provider: SharedProvider, promise: Promise<unknown>): Promise<unknown> {
  // If one thread runs the whole cycle, no read waits for a lock. The last factory to start finds the cycle here.
  if (!declaredCycle(provider)) return promise;
  return rejectAfter(promise, provider.session.handle.timeoutMs, () => promiseCycleError(provider));
}

async function rejectAfter(
  promise: Promise<unknown>,
  ms: number,
  reason: () => Error | undefined,
): Promise<unknown> {
  if (ms > LONGEST_TIMER) return promise;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const expiry = new Promise((_, reject) => {
    timer = setTimeout(
      () => {
        const error = reason();
        if (error) reject(error);
      },
      Math.max(ms, 0),
    );
  });
  try {
    return await Promise.race([promise, expiry]);
  } finally {
    clearTimeout(timer);
  }
}

const labelOfProvider = (provider: SharedProvider | undefined): string =>
  provider ? labelOf(provider.field) : "(a provider of an object that this thread has not read)";

function cycleError(cycle: readonly (SharedProvider | undefined)[]): ReactorDiError {
  return new ReactorDiError(
    "CYCLE",
    `Shared providers wait for each other in a cycle: ${[...cycle, cycle[0]].map(labelOfProvider).join(" -> ")}. Inject one of these dependencies into a field, as in "declare name: Type", and read it only after construction.`,
  );
}

/** After an `await`, the stack does not show which factory a read belongs to, so this goes by the source. */
function promiseCycleError(provider: SharedProvider): ReactorDiError | undefined {
  const cycle = declaredCycle(provider);
  return cycle && cycleError(cycle);
}

function expired(provider: SharedProvider): ReactorDiError {
  return promiseCycleError(provider) ?? timeout(provider);
}

function timeout(provider: SharedProvider): ReactorDiError {
  return new ReactorDiError(
    "TIMEOUT",
    `${labelOfProvider(provider)} was not built within ${provider.session.handle.timeoutMs} ms. If its factory is slow, raise timeoutMs in share(). If the worker that ran it has died, call supervise() for each worker.`,
  );
}

function wouldBlock(provider: SharedProvider): ReactorDiError {
  const error = new ReactorDiError(
    "WOULD_BLOCK",
    `Another thread is building ${labelOfProvider(provider)}, and this one may not block to wait for it. Use await resolveAsync(module, name) for the first read.`,
  );
  thread.blockers.set(error, provider);
  return error;
}
