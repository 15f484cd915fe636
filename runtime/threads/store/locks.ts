import { ReactorDiError } from "../../error.js";
import { addFarewell, removeFarewell } from "../host.js";
import { Arena } from "./arena.js";
import type { Roster } from "./roster.js";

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

const holderOf = (state: number): number => -state >> 1;
const stateIndex = (lock: number): number => lock * 4;
const needIndex = (lock: number): number => lock * 2 + 1;

/** The locks of one store, as one thread uses them. */
export class Locks {
  readonly #arena: Arena;
  readonly #states: Int32Array;
  readonly #needs: BigInt64Array;
  readonly #roster: Roster;
  readonly #thread: number;
  readonly #held = new Set<number>();
  readonly #farewell = (): void => this.#held.forEach((lock) => this.release(lock));

  constructor(buffer: SharedArrayBuffer, roster: Roster, thread: number) {
    this.#arena = new Arena(buffer, LOCK_BYTES);
    this.#states = this.#arena.words;
    this.#needs = new BigInt64Array(buffer);
    this.#roster = roster;
    this.#thread = thread;
  }

  /** The first of `count` new, free locks, if there is room. */
  allocate(count: number): number | undefined {
    return this.#arena.allocate(count);
  }

  /** A lock's state. One that a departed thread holds is freed first. */
  inspect(lock: number): number {
    for (;;) {
      const state = Atomics.load(this.#states, stateIndex(lock));
      if (!isHeld(state) || !this.#roster.isGone(holderOf(state))) return state;
      this.#move(lock, state, FREE);
    }
  }

  isOwn(state: number): boolean {
    return isHeld(state) && holderOf(state) === this.#thread;
  }

  /** Free to building. Tells whether this thread won. */
  acquire(lock: number): boolean {
    this.#checkAlive();
    if (Atomics.compareExchange(this.#states, stateIndex(lock), FREE, this.#building) !== FREE) return false;
    this.#held.add(lock);
    addFarewell(this.#farewell);
    return true;
  }

  /** Building to pending: the factory has returned a promise. */
  defer(lock: number): void {
    this.#move(lock, this.#building, this.#pending);
  }

  /** Building or pending to ready. */
  complete(lock: number, entry: number): void {
    // A thread that has lost one lock may have built this value on data that nobody else has.
    this.#checkAlive();
    this.#leave(lock, entry);
  }

  /** Building or pending to free. Does nothing to a lock that this thread no longer holds. */
  release(lock: number): void {
    this.#leave(lock, FREE);
  }

  /** Gives up on a thread: its locks are free from now on, also those that it takes later. */
  evict(thread: number): void {
    this.#roster.markGone(thread);
    for (let lock = this.#arena.last; lock > 0; lock--) {
      this.inspect(lock);
      // It may have died between a transition and the wake-up.
      Atomics.notify(this.#states, stateIndex(lock));
    }
  }

  /** Sleeps until `lock` leaves `state`, or for `ms`. */
  sleep(lock: number, state: number, ms: number): void {
    Atomics.wait(this.#states, stateIndex(lock), state, ms);
  }

  async sleepAsync(lock: number, state: number, ms: number): Promise<void> {
    // Node would exit with only `waitAsync` to wait for.
    const keepAlive = setInterval(() => {}, 2 ** 30);
    await Atomics.waitAsync(this.#states, stateIndex(lock), state, ms).value;
    clearInterval(keepAlive);
  }

  /** Tells other threads that the factory under `lock` is reading `needed`, or, with 0, nothing. */
  setNeed(lock: number, needed: number): void {
    if (this.inspect(lock) !== this.#building) return;
    Atomics.store(this.#needs, needIndex(lock), (BigInt(this.#thread) << 32n) | BigInt(needed));
  }

  /** The locks of the circle that leads from `lock` back to it, if there is one. The caller holds `lock`. */
  circleFrom(lock: number): number[] | undefined {
    const path = [lock];
    for (let next = this.#needOf(lock); next !== lock; next = this.#needOf(next)) {
      if (next === 0 || path.includes(next)) return undefined;
      path.push(next);
    }
    // Those reads were no snapshot. But a factory that needs a stuck one is stuck too, so needs
    // that still hold when read from last to first all hold at once.
    const isStuck = path
      .toReversed()
      .every((step, index, back) => this.#needOf(step) === (back[index - 1] ?? lock));
    return isStuck ? path : undefined;
  }

  get #building(): number {
    return -2 * this.#thread;
  }

  get #pending(): number {
    return this.#building - 1;
  }

  #needOf(lock: number): number {
    const need = Atomics.load(this.#needs, needIndex(lock));
    // An earlier holder may have died with its need on record.
    return this.inspect(lock) === -2 * Number(need >> 32n) ? Number(BigInt.asUintN(32, need)) : 0;
  }

  #leave(lock: number, to: number): void {
    if (!this.#move(lock, this.#building, to)) this.#move(lock, this.#pending, to);
    this.#held.delete(lock);
    if (this.#held.size === 0) removeFarewell(this.#farewell);
  }

  #move(lock: number, from: number, to: number): boolean {
    if (Atomics.compareExchange(this.#states, stateIndex(lock), from, to) !== from) return false;
    Atomics.notify(this.#states, stateIndex(lock));
    return true;
  }

  /** A browser lets a worker run on for a while after `terminate()`. */
  #checkAlive(): void {
    if (!this.#roster.isGone(this.#thread)) return;
    throw new ReactorDiError(
      "TERMINATED",
      "This worker has been terminated, so it may build no shared provider. Read the provider in another thread.",
    );
  }
}
