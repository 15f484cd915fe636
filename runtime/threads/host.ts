import { shared } from "../realm.js";
import { ReactorDiError } from "../error.js";

// All that differs between Node and a browser. Nothing is imported from Node, so bundlers need no shim.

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

/** Node's number for this thread; none in a browser. */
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

const farewells = /* @__PURE__ */ shared("farewells", {
  isHooked: false,
  due: /* @__PURE__ */ new Set<() => void>(),
});

/**
 * Runs `farewell` if this Node worker exits or crashes. Its supervisor hears of that only through
 * the event loop, which may be blocked on the very lock that the worker holds.
 */
export function addFarewell(farewell: () => void): void {
  farewells.due.add(farewell);
  if (farewells.isHooked) return;
  farewells.isHooked = true;
  if (nodeThreadId()) process.on("exit", () => farewells.due.forEach((run) => run()));
}

export function removeFarewell(farewell: () => void): void {
  farewells.due.delete(farewell);
}
