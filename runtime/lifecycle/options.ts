import { checkArgument } from "../arguments.js";
import { nameOf } from "../engine/definition.js";
import { isObject } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { fault } from "../fault.js";

/**
 * One awaited getter, eager provider or finalizer that has ended.
 *
 * @example
 * ```ts
 * import { cached, create, module, type Progress, start } from "reactor-di";
 *
 * @module
 * class App {
 *   @cached({ awaited: true }) get db() { return Promise.resolve("connected"); }
 * }
 * const onProgress = ({ phase, name }: Progress) => console.log(phase, name);
 * await start(create(App), { onProgress }); // => start App.db
 * ```
 */
export interface Progress {
  /** Whether it was a step of starting or of disposing. */
  readonly phase: "start" | "dispose";
  /** The module and the member, as in `App.db`. */
  readonly name: string;
  /** How long it took, in milliseconds. */
  readonly duration: number;
  /** What it threw. The key is there only if it failed. */
  readonly error?: unknown;
}

/** The options of `dispose`, which `start` has too. */
export interface DisposeOptions {
  /**
   * Bounds the wait. On abort, the call rejects at once with `ABORTED` and names what is still pending.
   * The work goes on, so a value that arrives later is still finalized.
   */
  readonly signal?: AbortSignal | undefined;
  /** Hears of each step as it ends. If it throws, that counts as a failure of the step. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export function checkOptions(caller: string, options: DisposeOptions): void {
  checkArgument(isObject(options), caller, "second argument", options, "an object of options");
  const { signal, onProgress } = options;
  checkArgument(!signal || signal.addEventListener, caller, "signal", signal, "an AbortSignal");
  checkArgument(
    !onProgress || typeof onProgress === "function",
    caller,
    "onProgress",
    onProgress,
    "a function",
  );
}

/** Runs one step, and tells `onProgress` of it. A step that gives no promise is told of at once. */
export function report(
  { onProgress }: DisposeOptions,
  phase: Progress["phase"],
  name: () => string,
  step: () => unknown,
): unknown {
  if (!onProgress) return step();
  const clock = globalThis.performance ?? Date;
  const began = clock.now();
  const tell = (failure?: object): void =>
    onProgress({ phase, name: name(), duration: clock.now() - began, ...failure });
  const fail = (error: unknown): never => {
    tell({ error });
    throw error;
  };
  let result;
  try {
    result = step();
  } catch (error) {
    fail(error);
  }
  return result === undefined ? tell() : Promise.resolve(result).then(() => tell(), fail);
}

/** Settles as `work` does, unless the signal aborts first. `onAbort` gives the names of what is pending. */
export function unlessAborted(
  caller: string,
  root: State,
  { signal }: DisposeOptions,
  work: Promise<void>,
  onAbort: () => string[],
): Promise<void> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      const [name, pending] = [nameOf(root.self), onAbort()];
      // The names stay in the message of a production build too.
      const subject = pending.join(", ") || name;
      const error = fault("ABORTED", subject, (say) => say.aborted(caller, name, pending), {
        cause: signal.reason,
      });
      reject(Object.assign(error, { pending }));
    };
    signal.addEventListener("abort", abort);
    void work.then(resolve, reject).then(() => signal.removeEventListener("abort", abort));
    if (signal.aborted) abort();
  });
}
