import { shared } from "../../realm.js";
import { nodeThreadId } from "../host.js";
import { growTo } from "./arena.js";

const UNCLAIMED = 0;
const RUNNING = 1;
const TERMINATED = 2;

/** The buffer begins with the count of issued numbers. One byte for the state of each thread follows. */
const HEADER_BYTES = 4;

/** The number that was issued to this thread, by store. A thread keeps it however often it attaches. */
const issuedNumbers = /* @__PURE__ */ shared(
  "issuedThreadNumbers",
  /* @__PURE__ */ new Map<string, number>(),
);

/**
 * Numbers the threads of a store, and records which have been terminated. A Node thread has an odd number,
 * which follows from its `threadId`. A browser's threads have no id, and are issued even numbers.
 */
export class ThreadRegistry {
  readonly #buffer: SharedArrayBuffer;
  readonly #states: Uint8Array;

  constructor(buffer: SharedArrayBuffer) {
    this.#buffer = buffer;
    this.#states = new Uint8Array(buffer, HEADER_BYTES);
  }

  static numberOfNodeThread(threadId: number): number {
    return threadId * 2 + 1;
  }

  issueNumber(): number {
    return (Atomics.add(new Int32Array(this.#buffer, 0, 1), 0, 1) + 1) * 2;
  }

  /** The number of this thread. `offered` is the one that its supervisor sent with the handle, or 0. */
  identify(store: string, offered: number): number {
    const known = issuedNumbers.get(store);
    if (known) return known;
    // A worker may pass its handle on, so only the first thread to claim a number gets it.
    const isClaimed = offered > 0 && this.#claim(offered);
    const threadId = nodeThreadId();
    if (!isClaimed && threadId !== undefined) return ThreadRegistry.numberOfNodeThread(threadId);
    const thread = isClaimed ? offered : this.issueNumber();
    issuedNumbers.set(store, thread);
    return thread;
  }

  markTerminated(thread: number): void {
    if (growTo(this.#buffer, HEADER_BYTES + thread + 1)) Atomics.store(this.#states, thread, TERMINATED);
  }

  isTerminated(thread: number): boolean {
    return thread < this.#states.length && Atomics.load(this.#states, thread) === TERMINATED;
  }

  /** A worker that was terminated before it attached gets its number too, so it still counts as terminated. */
  #claim(thread: number): boolean {
    if (!growTo(this.#buffer, HEADER_BYTES + thread + 1)) return false;
    return Atomics.compareExchange(this.#states, thread, UNCLAIMED, RUNNING) !== RUNNING;
  }
}
