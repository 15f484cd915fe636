import { ReactorDiError } from "../../error.js";
import { addExitHandler, removeExitHandler } from "../host.js";
import { Arena } from "./arena.js";
import type { ThreadRegistry } from "./thread-registry.js";

// `spec/threads.md` has the states and transitions. A state is one word and a transition one
// compare-and-swap, so a thread may die between any two steps and leave nothing half done.
//
//   bytes 0-3    the state: 0 free, +entry ready, -2t building in thread t, -2t-1 pending in thread t
//   bytes 8-15   while building: the thread, and the lock of the provider that its factory is reading

export const LOCK_BYTES = 16;
export const FREE = 0;

export const isReady = (state: number): boolean => state > 0;
export const isHeld = (state: number): boolean => state < 0;
export const isBuilding = (state: number): boolean => state < 0 && state % 2 === 0;
export const isPending = (state: number): boolean => state % 2 === -1;

const threadOf = (state: number): number => -state >> 1;
const stateIndex = (lock: number): number => lock * 4;
const dependencyIndex = (lock: number): number => lock * 2 + 1;

/** The locks of one store, as one thread uses them. */
export class Locks {
  readonly #arena: Arena;
  readonly #states: Int32Array;
  readonly #dependencies: BigInt64Array;
  readonly #threads: ThreadRegistry;
  readonly #thread: number;
  readonly #held = new Set<number>();
  readonly #releaseAll = (): void => this.#held.forEach((lock) => this.release(lock));

  constructor(buffer: SharedArrayBuffer, threads: ThreadRegistry, thread: number) {
    this.#arena = new Arena(buffer, LOCK_BYTES);
    this.#states = this.#arena.words;
    this.#dependencies = new BigInt64Array(buffer);
    this.#threads = threads;
    this.#thread = thread;
  }

  /** The first of `count` new, free locks, if there is room. */
  allocate(count: number): number | undefined {
    return this.#arena.allocate(count);
  }

  /** The state of a lock. If a terminated thread holds it, it is freed first. */
  inspect(lock: number): number {
    for (;;) {
      const state = Atomics.load(this.#states, stateIndex(lock));
      if (!isHeld(state) || !this.#threads.isTerminated(threadOf(state))) return state;
      this.#move(lock, state, FREE);
    }
  }

  isOwn(state: number): boolean {
    return isHeld(state) && threadOf(state) === this.#thread;
  }

  /** Free to building. Tells whether this thread won. */
  acquire(lock: number): boolean {
    this.#checkAlive();
    if (Atomics.compareExchange(this.#states, stateIndex(lock), FREE, this.#building) !== FREE) return false;
    this.#held.add(lock);
    addExitHandler(this.#releaseAll);
    return true;
  }

  /** Building to pending: the factory has returned a promise. */
  defer(lock: number): void {
    this.#move(lock, this.#building, this.#pending);
  }

  /** Building or pending to ready. */
  complete(lock: number, entry: number): void {
    // A terminated thread has lost its locks, so it may have built this value from data that no other thread has.
    this.#checkAlive();
    this.#leave(lock, entry);
  }

  /** Building or pending to free. Does nothing to a lock that this thread no longer holds. */
  release(lock: number): void {
    this.#leave(lock, FREE);
  }

  /** Marks a thread as terminated. Its locks count as free from now on, even those that it takes later. */
  evict(thread: number): void {
    this.#threads.markTerminated(thread);
    for (let lock = this.#arena.last; lock > 0; lock--) {
      this.inspect(lock);
      // The thread may have died between a transition and its `notify`.
      Atomics.notify(this.#states, stateIndex(lock));
    }
  }

  /** Sleeps until `lock` leaves `state`, or for `ms`. */
  sleep(lock: number, state: number, ms: number): void {
    Atomics.wait(this.#states, stateIndex(lock), state, ms);
  }

  async sleepAsync(lock: number, state: number, ms: number): Promise<void> {
    // A pending `waitAsync` does not keep Node's event loop alive.
    const keepAlive = setInterval(() => {}, 2 ** 30);
    await Atomics.waitAsync(this.#states, stateIndex(lock), state, ms).value;
    clearInterval(keepAlive);
  }

  /** Tells other threads that the factory under `lock` is reading the provider under `dependency`. 0 means none. */
  setDependency(lock: number, dependency: number): void {
    if (this.inspect(lock) !== this.#building) return;
    Atomics.store(
      this.#dependencies,
      dependencyIndex(lock),
      (BigInt(this.#thread) << 32n) | BigInt(dependency),
    );
  }

  /** The locks of the cycle that leads from `lock` back to it, if there is one. The caller holds `lock`. */
  cycleFrom(lock: number): number[] | undefined {
    const path = [lock];
    for (let next = this.#dependencyOf(lock); next !== lock; next = this.#dependencyOf(next)) {
      if (next === 0 || path.includes(next)) return undefined;
      path.push(next);
    }
    // The links were read at different times. A factory that waits for a blocked one cannot go on either,
    // so links that still hold when they are read from last to first all hold at the same time.
    const isDeadlocked = path
      .toReversed()
      .every((step, index, back) => this.#dependencyOf(step) === (back[index - 1] ?? lock));
    return isDeadlocked ? path : undefined;
  }

  get #building(): number {
    return -2 * this.#thread;
  }

  get #pending(): number {
    return this.#building - 1;
  }

  #dependencyOf(lock: number): number {
    const packed = Atomics.load(this.#dependencies, dependencyIndex(lock));
    // A thread that held the lock earlier may have died and left its dependency there.
    return this.inspect(lock) === -2 * Number(packed >> 32n) ? Number(BigInt.asUintN(32, packed)) : 0;
  }

  #leave(lock: number, to: number): void {
    if (!this.#move(lock, this.#building, to)) this.#move(lock, this.#pending, to);
    this.#held.delete(lock);
    if (this.#held.size === 0) removeExitHandler(this.#releaseAll);
  }

  #move(lock: number, from: number, to: number): boolean {
    if (Atomics.compareExchange(this.#states, stateIndex(lock), from, to) !== from) return false;
    Atomics.notify(this.#states, stateIndex(lock));
    return true;
  }

  /** A browser lets a worker run on for a while after `terminate()`. */
  #checkAlive(): void {
    if (!this.#threads.isTerminated(this.#thread)) return;
    throw new ReactorDiError(
      "TERMINATED",
      "This worker has been terminated, so it may build no shared provider. Read the provider in another thread.",
    );
  }
}
