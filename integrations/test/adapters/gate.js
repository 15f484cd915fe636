import { setTimeout } from "node:timers/promises";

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

/** Long enough for a disposal that should not happen to show. */
export const aWhile = () => setTimeout(30);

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
