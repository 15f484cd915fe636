import { stateOf } from "../engine/instances.js";
import { fulfilled, isPromise, track } from "../fields/promises.js";
import { load } from "./data/load.js";
import { publish } from "./data/publish.js";
import type { Cell } from "./session.js";
import { FREE, isHeld, isPending, isReady } from "./store/locks.js";
import { unlessCircular, Wait } from "./wait.js";

/** This thread's first read of a shared provider: takes its value, builds it, or waits for it. */
export function obtain(cell: Cell): unknown {
  const { locks, building } = cell.session;
  const reader = building.at(-1);
  if (reader) locks.setNeed(reader.lock, cell.lock);
  try {
    return (stateOf(cell.holder).values[cell.field.index] = takeTurn(cell));
  } finally {
    if (reader) locks.setNeed(reader.lock, 0);
  }
}

function takeTurn(cell: Cell): unknown {
  const { locks } = cell.session;
  const wait = new Wait();
  for (;;) {
    const state = locks.inspect(cell.lock);
    if (isReady(state)) return fetchValue(cell, state);
    if (isPending(state)) return track(follow(cell, wait), stateOf(cell.holder), cell.field);
    if (state !== FREE) wait.block(cell, state);
    else if (locks.acquire(cell.lock)) return build(cell);
  }
}

/** Waits for another thread's promise. If that fails, this thread may be the one to try again. */
async function follow(cell: Cell, wait: Wait): Promise<unknown> {
  const { locks } = cell.session;
  for (;;) {
    const state = locks.inspect(cell.lock);
    if (isReady(state)) return fetchValue(cell, state);
    if (isHeld(state)) await wait.suspend(cell, state);
    // Readers here already await this very promise, so the factory may end up waiting for itself.
    else if (locks.acquire(cell.lock)) return wait.limit(cell, build(cell));
  }
}

function fetchValue({ session }: Cell, entry: number): unknown {
  const address = session.heap.entryAt(entry);
  const value = load(session, address);
  return address.isPromise ? fulfilled(value) : value;
}

/** Runs the factory of a cell whose lock this thread has just taken. */
function build(cell: Cell): unknown {
  const { locks, building } = cell.session;
  building.push(cell);
  try {
    const value = cell.field.compute(stateOf(cell.holder), cell.field);
    return isPromise(value) ? publishLater(cell, value) : publish(cell, value, false);
  } catch (error) {
    locks.release(cell.lock);
    throw error;
  } finally {
    building.pop();
  }
}

/** Keeps the lock until `promise` ends. The result gives the value as every thread has it. */
export function publishLater(cell: Cell, promise: Promise<unknown>): Promise<unknown> {
  const { locks } = cell.session;
  locks.defer(cell.lock);
  return track(
    unlessCircular(cell, promise)
      .then((value) => publish(cell, value, true))
      .catch((error: unknown) => {
        locks.release(cell.lock);
        throw error;
      }),
    stateOf(cell.holder),
    cell.field,
  );
}
