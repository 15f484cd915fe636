import { checkModule } from "../arguments.js";
import { nameOf } from "../engine/definition.js";
import { stateOf } from "../engine/instances.js";
import type { Instance } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { callDisposer, Disposal, failureOf } from "./disposal.js";
import { asyncDisposeKey, type Disposer, disposerOf, WRAPS } from "./disposer.js";
import { type DisposeOptions, type OptionsArgument, optionsIn, report, unlessAborted } from "./options.js";
import { isClosing } from "./phase.js";

/**
 * Finalizes what a module built and kept. Each service is finalized before its dependencies.
 *
 * A second call finalizes nothing and resolves at once. If it has a `signal`, it waits for the first instead.
 *
 * @example
 * ```ts
 * import { cached, create, dispose, module } from "reactor-di";
 *
 * @module
 * class App {
 *   @cached({ dispose: (db: string) => console.log(`closed ${db}`) }) get db() { return "the database"; }
 * }
 * const app = create(App);
 * void app.db;
 * await dispose(app, { signal: AbortSignal.timeout(10_000) }); // => closed the database
 * ```
 * @throws An `AggregateError` of the finalizers that failed, after all have run. `ABORTED` if the signal aborts
 * first. `INVALID_ARGUMENT` if `module` is not a module.
 */
export function dispose(module: object, ...rest: OptionsArgument<DisposeOptions>): Promise<void> {
  try {
    const root = checkModule("dispose", module);
    const options = optionsIn("dispose", rest);
    let disposal = root.extras?.disposal;
    // The second call may come from a finalizer, which must not wait for itself without a bound.
    if (disposal && !options.signal) return Promise.resolve();
    if (!disposal) {
      disposal = new Disposal(root, options);
      disposal.cover(root);
      disposal.ended = disposal.run();
    }
    const { ended = Promise.resolve(), isOver } = disposal;
    return isOver ? ended : unlessAborted("dispose", root, options, ended, () => disposal.pending());
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

/** What the end of `await using` does: it runs the module's own dispose method, and then the finalizers. */
export function end(root: State, options: DisposeOptions, own = disposerOf(root.self)): Promise<void> {
  const { self } = root;
  if (!own) return dispose(self, options);
  const runOwn = async (): Promise<void> => {
    const earlier = root.extras?.ownDisposal;
    if (!earlier)
      await report(
        options,
        "dispose",
        () => nameOf(self),
        () => callDisposer(self, own),
      );
    // Once finalizers run, this call may come from one that the own method is waiting for.
    else if (options.signal || !isClosing(root)) await earlier[0];
  };
  return unlessAborted(
    "dispose",
    root,
    options,
    runOwn(),
    () => root.extras?.disposal?.pending() ?? [nameOf(self)],
  ).then(
    () => dispose(self, options),
    async (failure: unknown) => {
      await dispose(self, options).catch((error: Partial<AggregateError>) => {
        if (error.errors) throw failureOf(root, [failure, ...error.errors]);
      });
      throw failure;
    },
  );
}

const endThis = /* @__PURE__ */ Object.assign(
  function (this: Instance): Promise<void> {
    return end(stateOf(this), {});
  },
  { [WRAPS]: undefined },
);

/** Lets `await using` dispose of a module. */
export function makeDisposable(caller: string, module: Instance): void {
  const key = asyncDisposeKey();
  const own = module[key];
  if (own === endThis) return;
  const root = checkModule(caller, module);
  const method = { configurable: true, writable: true };
  if (typeof own !== "function") {
    // It goes on the prototype, so that later instances cost nothing.
    Object.defineProperty(Object.getPrototypeOf(module), key, { ...method, value: endThis });
  } else if (!(WRAPS in own)) {
    const value = Object.assign(() => end(root, {}, own as Disposer), { [WRAPS]: own });
    Reflect.defineProperty(module, key, { ...method, value });
  }
}
