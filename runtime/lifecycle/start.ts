import { checkModule } from "../arguments.js";
import { memberName, nameOf } from "../engine/definition.js";
import { type Field, isSingleton } from "../engine/field.js";
import { readOwn } from "../engine/read.js";
import { extrasOf, type State } from "../engine/state.js";
import { fault } from "../fault.js";
import { promiseOf, settle } from "../fields/awaited.js";
import { outcomeOf, track } from "../fields/promises.js";
import { end } from "./dispose.js";
import { forEachWanted } from "./nested.js";
import { type DisposeOptions, type OptionsArgument, optionsIn, report, unlessAborted } from "./options.js";
import { isClosing } from "./phase.js";

/** The options of `start`. */
export interface StartOptions extends DisposeOptions {
  /**
   * Builds every singleton of the module and its nested modules, not only those marked `Eager`.
   *
   * @example
   * ```ts
   * import { CachingStrategy, create, module, start } from "reactor-di";
   *
   * class Db {
   *   constructor() { console.log("connected"); }
   * }
   * @module(CachingStrategy.NOT_THREAD_SAFE)
   * class App {
   *   declare db: Db;
   * }
   * await start(create(App), { eager: true }); // => connected
   * ```
   * @throws The error of the first singleton that cannot be built, after the module has been disposed of.
   */
  readonly eager?: boolean | undefined;
}

const ignore = (): void => {};

/**
 * Runs the awaited getters of a module and of its nested modules concurrently, builds the `Eager` providers,
 * and resolves to the module. If that fails or is aborted, the module is disposed of.
 *
 * @example
 * ```ts
 * import { cached, component, create, module, start } from "reactor-di";
 *
 * @component
 * class Orders {
 *   constructor(readonly db: string) {}
 * }
 * @module
 * class App {
 *   declare orders: Orders;
 *   @cached({ awaited: true }) get db() { return Promise.resolve("connected"); }
 * }
 * const app = await start(create(App), { signal: AbortSignal.timeout(30_000) });
 * console.log(app.orders.db); // => connected
 * ```
 * @throws The first failure of a getter or a constructor, after the finalizers have run. `ABORTED` if the signal
 * aborts first. `DISPOSED` if the module is disposed of before or meanwhile. `INVALID_ARGUMENT` if `module` is not a module.
 */
export async function start<M extends object>(module: M, ...rest: OptionsArgument<StartOptions>): Promise<M> {
  const root = checkModule("start", module);
  const options = optionsIn("start", rest);
  const extras = extrasOf(root);
  const work = async (): Promise<void> => {
    // A second call joins the first, and then looks for what is new: a fake, or its own `eager`.
    while (extras.startup) await extras.startup.ended;
    const pending = new Set<{ name: string }>();
    const ended = startUp(root, options, pending).then(() => void (extras.startup = undefined));
    extras.startup = { ended, pending: () => [...pending].map(({ name }) => name) };
    await ended;
  };
  await unlessAborted("start", root, options, work(), () => {
    const getters = extras.startup?.pending() ?? [];
    // After a failure, it is the finalizers that the start is waiting for.
    const names = getters.length > 0 ? getters : (extras.disposal?.pending() ?? []);
    void giveUp(root, options);
    return names;
  });
  return module;
}

async function startUp(root: State, options: StartOptions, pending: Set<{ name: string }>): Promise<void> {
  const failures: unknown[] = [];
  const fail = (error: unknown): void => void failures.push(error);
  const mayGoOn = (): boolean => failures.length === 0 && !isClosing(root) && !options.signal?.aborted;

  const runGetter = async (state: State, field: Field): Promise<void> => {
    const entry = { name: memberName(state.self, field.name) };
    pending.add(entry);
    try {
      await report(
        options,
        "start",
        () => entry.name,
        () => settle(state, field),
      );
    } catch (error) {
      fail(error);
      // A failed getter would run again for each other one that reads it later.
      if (!(field.index in state.values))
        (state.values[field.index] = track(Promise.reject(error as Error))).catch(ignore);
    }
    pending.delete(entry);
  };
  // `restore()` may uncover a getter that a fake had hidden, so this looks again until nothing is left.
  while (mayGoOn()) {
    const running: Promise<void>[] = [];
    const begin = (state: State, field: Field): void => {
      if (outcomeOf(promiseOf(state, field))?.status !== "fulfilled") running.push(runGetter(state, field));
    };
    forEachWanted(root, (field) => !!field.details.awaited, begin, fail);
    if (running.length === 0) break;
    await Promise.all(running);
  }

  const isEager = (field: Field): boolean =>
    !field.details.awaited &&
    (!!field.flags.eager || (!!options.eager && isSingleton(field) && !!field.declarer!.options.strategy));
  const build = (state: State, field: Field): void => {
    if (mayGoOn())
      report(
        options,
        "start",
        () => memberName(state.self, field.name),
        () => buildEagerly(state, field),
      );
  };
  if (mayGoOn()) forEachWanted(root, isEager, build, fail);
  if (mayGoOn()) return;

  await giveUp(root, options);
  if (failures.length > 0) throw failures[0];
  const name = nameOf(root.self);
  throw fault("DISPOSED", name, (say) => say.disposedWhileStarting(name));
}

/** Ends the module, and waits for its finalizers. Their failures go only to `onProgress`, since they may merely follow from the start's. */
async function giveUp(root: State, { onProgress }: StartOptions): Promise<void> {
  if (!isClosing(root)) await end(root, { onProgress }).catch(ignore);
  await root.extras!.disposal!.ended?.catch(ignore);
}

function buildEagerly(state: State, field: Field): void {
  const value = readOwn(state, field);
  // A promise that is not awaited is forgotten if it rejects, and its first real reader tries again.
  if (outcomeOf(value)) (value as Promise<unknown>).catch(ignore);
}
