import { shared } from "../realm.js";
import { ReactorDiError } from "../error.js";

// Everything that differs between Node and a browser. No Node module is imported, so bundlers need no shim.

const node = (): typeof import("node:worker_threads") | undefined =>
  globalThis.process?.getBuiltinModule?.("node:worker_threads");

export function checkSharedMemory(): void {
  if (typeof SharedArrayBuffer === "undefined") {
    throw new ReactorDiError(
      "NO_SHARED_MEMORY",
      `There is no SharedArrayBuffer here. A browser offers it only to a cross-origin-isolated page: serve the page and its workers over HTTPS or from localhost, with these headers:
  Cross-Origin-Opener-Policy: same-origin
  Cross-Origin-Embedder-Policy: require-corp`,
    );
  }
  if (!("grow" in SharedArrayBuffer.prototype && "waitAsync" in Atomics)) {
    throw new ReactorDiError(
      "NO_SHARED_MEMORY",
      "This engine lacks a growable SharedArrayBuffer or Atomics.waitAsync. Update it, or use the module without sharing it.",
    );
  }
}

/** Node's id of this thread. A browser has none. */
export function nodeThreadId(): number | undefined {
  return node()?.threadId;
}

let isBlockingAllowed: boolean | undefined;

/** False on a browser's main thread. */
export function mayBlock(): boolean {
  return (isBlockingAllowed ??= tryToBlock());
}

function tryToBlock(): boolean {
  try {
    // The value differs, so this returns at once where it is allowed.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1);
    return true;
  } catch {
    return false;
  }
}

const exitHandlers = /* @__PURE__ */ shared("exitHandlers", {
  isListening: false,
  handlers: /* @__PURE__ */ new Set<() => void>(),
});

/**
 * Runs `handler` if this Node worker exits or crashes. Its supervisor learns of that only from an
 * event, and the supervisor's thread may be blocked on a lock that the worker holds.
 */
export function addExitHandler(handler: () => void): void {
  exitHandlers.handlers.add(handler);
  if (exitHandlers.isListening) return;
  exitHandlers.isListening = true;
  if (nodeThreadId()) process.on("exit", () => exitHandlers.handlers.forEach((run) => run()));
}

export function removeExitHandler(handler: () => void): void {
  exitHandlers.handlers.delete(handler);
}
