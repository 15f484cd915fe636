import { checkArgument } from "../arguments.js";
import { nameOf } from "../engine/definition.js";
import { isObject } from "../engine/objects.js";
import { extrasOf, type State } from "../engine/state.js";
import { fault } from "../fault.js";

/** What `onProgress` receives: one awaited getter, eager provider or finalizer that has ended. */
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
   * Limits the wait. The work goes on after an abort, so a value that arrives later is still finalized.
   *
   * @example
   * ```ts
   * import { cached, create, module, start } from "reactor-di";
   *
   * @module
   * class App {
   *   @cached({ awaited: true }) get db() { return new Promise(() => {}); }
   * }
   * const controller = new AbortController();
   * setTimeout(() => controller.abort(), 10);
   * await start(create(App), { signal: controller.signal }).catch((error) => console.log(error.pending)); // => [ 'App.db' ]
   * ```
   * @throws `ABORTED` as soon as it aborts. The error's `pending` property names the members that have not finished.
   */
  readonly signal?: AbortSignal | undefined;
  /**
   * Is called as each awaited getter, eager provider or finalizer ends.
   *
   * @example
   * ```ts
   * import { cached, create, module, start } from "reactor-di";
   *
   * @module
   * class App {
   *   @cached({ awaited: true }) get db() { return Promise.resolve("connected"); }
   * }
   * await start(create(App), { onProgress: ({ phase, name }) => console.log(phase, name) }); // => start App.db
   * ```
   * @throws `INVALID_ARGUMENT` if it is not a function. If it throws, that counts as a failure of the step.
   */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** The options, or what `modules.map(dispose)` passes in their place. */
export type OptionsArgument<Options> =
  | [options?: Options | undefined]
  | [index: number, modules: readonly unknown[]];

export function optionsIn<Options extends DisposeOptions>(
  caller: string,
  rest: OptionsArgument<Options>,
): Options {
  const [options = {} as Options] = rest.length > 1 ? [] : (rest as [Options?]);
  checkOptions(caller, options);
  return options;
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
      extrasOf(root).wasAborted = true;
      root.extras!.disposal?.resume();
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
