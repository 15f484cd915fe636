import { setImmediate } from "node:timers/promises";

/** Stops handlers at `pause()` until a test calls `open()`. `reached` resolves when the first is there. */
export function createGate() {
  const gate = {};
  const opened = new Promise((resolve) => (gate.open = resolve));
  gate.reached = new Promise((resolve) => {
    gate.pause = () => {
      resolve();
      return opened;
    };
  });
  return gate;
}

/** Enough turns of the event loop for a scope that nothing retains to be disposed of. */
export async function someTurns(count = 4) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

/** Resolves when the next connection to `server` has closed, as the server sees it. */
export function nextDisconnect(server) {
  return new Promise((resolve) => server.once("connection", (socket) => socket.on("close", resolve)));
}

/** What goes to `console.error` while `action` runs. */
export async function errorLogOf(action) {
  const { error } = console;
  const lines = [];
  console.error = (line) => lines.push(line);
  try {
    await action();
  } finally {
    console.error = error;
  }
  return lines;
}

/**
 * Keeps timers of 100 ms or more from running, so that a busy machine cannot make one end early.
 * `release()` lets those run at once, and later ones too. `patienceEnds` resolves after a real minute.
 */
export function holdLongTimers() {
  const real = { setTimeout: globalThis.setTimeout, clearTimeout: globalThis.clearTimeout };
  const held = new Map();
  let isReleased = false;
  let patience;
  globalThis.setTimeout = (task, delay, ...args) => {
    if (!(delay >= 100)) return real.setTimeout(task, delay, ...args);
    if (isReleased) return real.setTimeout(task, 0, ...args);
    const timer = real.setTimeout(() => {}, 0);
    held.set(timer, () => task(...args));
    return timer;
  };
  globalThis.clearTimeout = (timer) => {
    held.delete(timer);
    real.clearTimeout(timer);
  };
  return {
    patienceEnds: new Promise((resolve) => (patience = real.setTimeout(resolve, 60_000, "It never ended."))),
    release() {
      isReleased = true;
      for (const [timer, task] of held) {
        held.delete(timer);
        task();
      }
    },
    restore() {
      real.clearTimeout(patience);
      Object.assign(globalThis, real);
    },
  };
}
