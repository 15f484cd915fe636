import { shared } from "../../realm.js";
import { nodeThreadId } from "../host.js";
import { reach } from "./arena.js";

const UNSEEN = 0;
const PRESENT = 1;
const GONE = 2;

/** The buffer begins with the count of tickets. One byte for each thread follows. */
const HEADER_BYTES = 4;

/** This thread's ticket for each store, so that it is one thread however often it attaches. */
const tickets = /* @__PURE__ */ shared("tickets", /* @__PURE__ */ new Map<string, number>());

/** Numbers the threads of a store, and knows which are gone. Node's threads are odd; tickets are even. */
export class Roster {
  readonly #buffer: SharedArrayBuffer;
  readonly #states: Uint8Array;

  constructor(buffer: SharedArrayBuffer) {
    this.#buffer = buffer;
    this.#states = new Uint8Array(buffer, HEADER_BYTES);
  }

  static ofNodeThread(threadId: number): number {
    return threadId * 2 + 1;
  }

  /** A number for a Web Worker, which has none of its own. */
  issueTicket(): number {
    return (Atomics.add(new Int32Array(this.#buffer, 0, 1), 0, 1) + 1) * 2;
  }

  /** The number of this thread. `offered` is the ticket that its supervisor sent along, or 0. */
  identify(store: string, offered: number): number {
    const known = tickets.get(store);
    if (known) return known;
    // A worker may pass its handle on, so only the first thread to show a ticket gets it.
    const isTaken = offered > 0 && this.#take(offered);
    const threadId = nodeThreadId();
    if (!isTaken && threadId !== undefined) return Roster.ofNodeThread(threadId);
    const ticket = isTaken ? offered : this.issueTicket();
    tickets.set(store, ticket);
    return ticket;
  }

  markGone(thread: number): void {
    if (reach(this.#buffer, HEADER_BYTES + thread + 1)) Atomics.store(this.#states, thread, GONE);
  }

  isGone(thread: number): boolean {
    return thread < this.#states.length && Atomics.load(this.#states, thread) === GONE;
  }

  /** A thread that was given up before it arrived gets its ticket too, and so stays gone. */
  #take(ticket: number): boolean {
    if (!reach(this.#buffer, HEADER_BYTES + ticket + 1)) return false;
    return Atomics.compareExchange(this.#states, ticket, UNSEEN, PRESENT) !== PRESENT;
  }
}
