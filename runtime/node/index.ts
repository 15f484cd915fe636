import { inspect } from "node:util";
import { checkArgument, checkModule } from "../arguments.js";
import type { State } from "../engine/state.js";
import { end } from "../lifecycle/dispose.js";
import { checkOptions, type Progress } from "../lifecycle/options.js";
import { start, type StartOptions } from "../lifecycle/start.js";

/** The options of `run`. */
export interface RunOptions extends Omit<StartOptions, "signal"> {
  /**
   * How many milliseconds the start may take. After that the module is disposed of, and the process exits with 1
   * and names what was pending. There is no limit by default.
   *
   * @example
   * ```ts
   * import { create, module } from "reactor-di";
   * import { run } from "reactor-di/node";
   *
   * @module
   * class App {}
   *
   * setImmediate(() => process.kill(process.pid, "SIGTERM")); // stands in for an operator
   * await run(create(App), { startTimeout: 30_000 });
   * ```
   * @throws `INVALID_ARGUMENT` unless it is a number, 0 or more.
   */
  readonly startTimeout?: number | undefined;
  /**
   * How many milliseconds the finalizers may take. After that the process exits with 1 and names what was pending.
   * There is no limit by default.
   *
   * @example
   * ```ts
   * import { create, module } from "reactor-di";
   * import { run } from "reactor-di/node";
   *
   * @module
   * class App {}
   *
   * setImmediate(() => process.kill(process.pid, "SIGTERM")); // stands in for an operator
   * await run(create(App), { stopTimeout: 10_000 });
   * ```
   * @throws `INVALID_ARGUMENT` unless it is a number, 0 or more.
   */
  readonly stopTimeout?: number | undefined;
}

/** Timers overflow above this. */
const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * Runs a module as the whole process. It starts the module, waits for SIGINT or SIGTERM, disposes of the module once,
 * and exits: with 0 if all went well, and else with 1 and the cause on stderr. It never resolves.
 *
 * @example
 * ```ts
 * import { cached, create, module } from "reactor-di";
 * import { run } from "reactor-di/node";
 *
 * @module
 * class App {
 *   @cached({ awaited: true, dispose: () => console.log("closed") }) get server() {
 *     process.kill(process.pid, "SIGTERM"); // as an operator would, much later
 *     return Promise.resolve({});
 *   }
 * }
 * await run(create(App), { startTimeout: 30_000, stopTimeout: 10_000 }); // => closed
 * ```
 * @throws `INVALID_ARGUMENT` if `module` is not a module or an option is of the wrong kind.
 */
export async function run(module: object, options: RunOptions = {}): Promise<never> {
  const root = checkModule("run", module);
  checkOptions("run", options);
  for (const name of ["startTimeout", "stopTimeout"] as const) {
    const given = options[name] ?? 0;
    checkArgument(
      typeof given === "number" && given >= 0,
      "run",
      name,
      given,
      "a number of milliseconds, 0 or more",
    );
  }
  // Signal handlers alone do not keep a process alive.
  setInterval(() => {}, LONGEST_DELAY);
  const failures = await startAndStop(root, options);
  const report = failures.map((failure) => `${inspect(failure, { depth: 4 })}\n`).join("");
  // `process.exit` drops what a pipe has not taken yet.
  await Promise.all([flush(process.stdout, ""), flush(process.stderr, report)]);
  return process.exit(failures.length > 0 ? 1 : 0);
}

async function startAndStop(root: State, options: RunOptions): Promise<unknown[]> {
  const failures = new Set<unknown>();
  const starting = new AbortController();
  const stopping = new AbortController();
  let isInterrupted = false;
  const interrupted = new Promise<void>((resolve) => {
    const interrupt = (): void => {
      isInterrupted ||= !starting.signal.aborted;
      starting.abort();
      resolve();
    };
    // The handlers stay, so a second signal does not cut finalizers short. npm delivers Ctrl-C twice.
    process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  });
  let stopTimer: NodeJS.Timeout | undefined;
  const limitStop = (): void => void (stopTimer ??= abortAfter("stopTimeout", options, [starting, stopping]));
  const onProgress = (progress: Progress): void => {
    // After a failure, `start` itself waits for the other getters and for the finalizers.
    if (progress.phase === "start" && "error" in progress && !isInterrupted) {
      failures.add(progress.error);
      limitStop();
    }
    options.onProgress?.(progress);
  };

  const startTimer = abortAfter("startTimeout", options, [starting]);
  try {
    await start(root.self, { eager: options.eager, signal: starting.signal, onProgress });
    clearTimeout(startTimer);
    await interrupted;
  } catch (error) {
    if (!isInterrupted && !stopping.signal.aborted) failures.add(error);
  }
  limitStop();
  await end(root, { signal: stopping.signal, onProgress }).catch((error: unknown) => failures.add(error));
  return [...failures];
}

function abortAfter(
  name: "startTimeout" | "stopTimeout",
  options: RunOptions,
  controllers: readonly AbortController[],
): NodeJS.Timeout | undefined {
  const delay = options[name] ?? Infinity;
  const abort = (): void =>
    controllers.forEach((controller) => controller.abort(`${name} of ${delay} ms has passed`));
  return delay <= LONGEST_DELAY ? setTimeout(abort, delay) : undefined;
}

function flush(stream: NodeJS.WriteStream, text: string): Promise<unknown> {
  // The reader of a pipe may have gone with the same signal.
  return new Promise((resolve) => stream.on("error", resolve).write(text, resolve));
}
