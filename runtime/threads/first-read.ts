import { stateOf } from "../engine/instances.js";
import { fulfilled, isPromise, track } from "../fields/promises.js";
import { decode } from "./data/decode.js";
import { publish, publishLater } from "./data/publish.js";
import type { SharedProvider } from "./session.js";
import { FREE, isHeld, isPending, isReady } from "./store/locks.js";
import { Wait } from "./wait.js";

/** This thread's first read of a shared provider: decodes its value, builds it, or waits for it. */
export function readShared(provider: SharedProvider): unknown {
  const { locks, building } = provider.session;
  const reader = building.at(-1);
  if (reader) locks.setDependency(reader.lock, provider.lock);
  try {
    return (stateOf(provider.instance).values[provider.field.index] = fetchOrBuild(provider));
  } finally {
    if (reader) locks.setDependency(reader.lock, 0);
  }
}

function fetchOrBuild(provider: SharedProvider): unknown {
  const { locks } = provider.session;
  const wait = new Wait();
  for (;;) {
    const state = locks.inspect(provider.lock);
    if (isReady(state)) return fetchValue(provider, state);
    if (isPending(state))
      return track(awaitOtherThread(provider, wait), stateOf(provider.instance), provider.field);
    if (state !== FREE) wait.block(provider, state);
    else if (locks.acquire(provider.lock)) return build(provider);
  }
}

/** Waits for another thread's promise. If that fails, this thread may be the one to try again. */
async function awaitOtherThread(provider: SharedProvider, wait: Wait): Promise<unknown> {
  const { locks } = provider.session;
  for (;;) {
    const state = locks.inspect(provider.lock);
    if (isReady(state)) return fetchValue(provider, state);
    if (isHeld(state)) await wait.suspend(provider, state);
    // Readers in this thread already await this promise, so the factory could wait for itself without a deadline.
    else if (locks.acquire(provider.lock)) return wait.limit(provider, build(provider));
  }
}

function fetchValue({ session }: SharedProvider, entry: number): unknown {
  const address = session.heap.entryAt(entry);
  const value = decode(session, address);
  return address.isPromise ? fulfilled(value) : value;
}

/** Runs the factory of a provider whose lock this thread has just taken. */
function build(provider: SharedProvider): unknown {
  const { locks, building } = provider.session;
  building.push(provider);
  try {
    const value = provider.field.compute(stateOf(provider.instance), provider.field);
    return isPromise(value) ? publishLater(provider, value) : publish(provider, value, false);
  } catch (error) {
    locks.release(provider.lock);
    throw error;
  } finally {
    building.pop();
  }
}
