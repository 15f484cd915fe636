import type { Definition } from "../engine/definition.js";
import { isObject } from "../engine/objects.js";
import { ReactorDiError } from "../error.js";
import { signatureOf } from "./data/classes.js";
import { growable } from "./store/arena.js";

/** Changes with the layout of the store, so that threads with different versions refuse each other. */
const FORMAT = "reactor-di/threads 2";

const DEFAULT_TIMEOUT_MS = 30_000;
const DEFAULT_BYTES = 2 ** 30;
const MIN_BYTES = 1024;
const MAX_BYTES = 2 ** 33;
/** Room for four million locks, and for the numbers of as many threads. */
const LOCKS_BYTES = 2 ** 26;
const THREADS_BYTES = 2 ** 23;

/** The options of `share`. */
export interface ShareOptions {
  /**
   * How many milliseconds a read waits for another thread to build a provider. The default is 30,000.
   *
   * @example
   * ```ts
   * import { cached, CachingStrategy, module } from "reactor-di";
   * import { attach, share } from "reactor-di/threads";
   *
   * @module(CachingStrategy.THREAD_SAFE)
   * class App {
   *   @cached get token() { return new Promise<string>(() => {}); }
   * }
   * const app = new App();
   * const handle = share(app, { timeoutMs: 10 });
   * void app.token;
   * console.log(await attach(App, handle).token.catch((error) => error.code)); // => TIMEOUT
   * ```
   * @throws `TIMEOUT` from a read that has waited that long. `INVALID_ARGUMENT` from `share` unless it is above 0.
   */
  readonly timeoutMs?: number | undefined;
  /**
   * How many bytes the store may grow to. The default is 1 GiB. Only the part in use takes memory.
   *
   * @example
   * ```ts
   * import { cached, CachingStrategy, module } from "reactor-di";
   * import { resolveAsync, share } from "reactor-di/threads";
   *
   * @module(CachingStrategy.THREAD_SAFE)
   * class App {
   *   @cached get table() { return new Uint8Array(100_000); }
   * }
   * const app = new App();
   * share(app, { maxBytes: 65_536 });
   * console.log(await resolveAsync(app, "table").catch((error) => error.code)); // => STORE_FULL
   * ```
   * @throws `STORE_FULL` from a read whose value does not fit. `INVALID_ARGUMENT` from `share` unless it is a whole
   * number from 1024 to 2 ** 33.
   */
  readonly maxBytes?: number | undefined;
}

/** Everything that a thread needs to attach to a store. It survives structured cloning. */
export interface Handle {
  readonly format: typeof FORMAT;
  readonly id: string;
  readonly moduleName: string;
  readonly signature: string;
  readonly timeoutMs: number;
  readonly maxBytes: number;
  readonly heap: SharedArrayBuffer;
  readonly locks: SharedArrayBuffer;
  readonly threads: SharedArrayBuffer;
  /** The user's shared buffers that the module held when it was shared. */
  readonly buffers: SharedArrayBuffer[];
  /** The record whose first row is the module. */
  root: number;
  /** The receiver's number while the handle is being posted to a supervised Web Worker, and otherwise 0. */
  threadNumber: number;
}

export function checkOptions(options: unknown): ShareOptions {
  if (!isObject(options)) throw invalid(`The options of share() are ${String(options)}. Pass an object.`);
  const { timeoutMs, maxBytes, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw invalid(`share() has no option ${unknown}. It takes timeoutMs and maxBytes.`);
  if (timeoutMs !== undefined && !(typeof timeoutMs === "number" && timeoutMs > 0)) {
    throw invalid(`The timeoutMs of share() is ${String(timeoutMs)}. Pass a number above 0.`);
  }
  const isSize = typeof maxBytes === "number" && maxBytes >= MIN_BYTES && maxBytes <= MAX_BYTES;
  if (maxBytes !== undefined && !(isSize && Number.isInteger(maxBytes))) {
    throw invalid(
      `The maxBytes of share() is ${String(maxBytes)}. Pass a whole number from 1024 to 2 ** 33.`,
    );
  }
  return { timeoutMs, maxBytes };
}

const invalid = (message: string): ReactorDiError => new ReactorDiError("INVALID_ARGUMENT", message);

export function newHandle(definition: Definition, options: ShareOptions): Handle {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, maxBytes = DEFAULT_BYTES } = options;
  return {
    format: FORMAT,
    id: Math.random().toString(36),
    moduleName: definition.name,
    signature: signatureOf(definition),
    timeoutMs,
    maxBytes,
    heap: growable(maxBytes),
    locks: growable(LOCKS_BYTES),
    threads: growable(THREADS_BYTES),
    buffers: [],
    root: 0,
    threadNumber: 0,
  };
}

/** Returns `given` if it is a handle of the module that `definition` describes. */
export function checkHandle(given: unknown, definition: Definition): Handle {
  const { name } = definition;
  const foreign = (problem: string): ReactorDiError =>
    new ReactorDiError("FOREIGN_HANDLE", `attach(${name}) got ${problem}`);
  if (!isObject(given) || given.format !== FORMAT) {
    throw foreign("no handle of this version of reactor-di. Pass what share() returned.");
  }
  if (Object.prototype.toString.call(given.heap) !== "[object SharedArrayBuffer]") {
    throw foreign(
      "a handle that has lost its memory. Send it as workerData or with postMessage, not as JSON.",
    );
  }
  const handle = given as unknown as Handle;
  if (handle.moduleName !== name) {
    throw foreign(`a handle of ${handle.moduleName}. Pass the class of the module that was shared.`);
  }
  if (handle.signature !== signatureOf(definition)) {
    throw foreign(`a handle of another ${name}, with other fields. Build every thread from the same source.`);
  }
  return handle;
}
