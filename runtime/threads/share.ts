import { definitionOf, nameOf } from "../engine/definition.js";
import { isDependency, labelOf } from "../engine/field.js";
import type { Instance } from "../engine/objects.js";
import { stack, type State } from "../engine/state.js";
import { isClosing } from "../lifecycle/phase.js";
import { ReactorDiError } from "../error.js";
import { checkInstance } from "../arguments.js";
import { publishRoot } from "./data/publish.js";
import { checkThreadSafe } from "./fields.js";
import { installGuard } from "./guard.js";
import { checkOptions, type Handle, newHandle, type ShareOptions } from "./handle.js";
import { checkSharedMemory } from "./host.js";
import { Session, sharingOf } from "./session.js";

/**
 * Shares a `THREAD_SAFE` module between threads, with everything that it has built or been assigned. From then on
 * each provider is built once, by the thread that reads it first, and its data is read-only. Returns a handle for
 * `attach`, which any number of workers can receive as `workerData` or in a message.
 *
 * @example
 * ```ts
 * import { once } from "node:events";
 * import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
 * import { cached, CachingStrategy, module } from "reactor-di";
 * import { attach, share } from "reactor-di/threads";
 *
 * @module(CachingStrategy.THREAD_SAFE)
 * class App {
 *   @cached get builder() { return isMainThread ? "the main thread" : "the worker"; }
 * }
 * if (isMainThread) {
 *   const app = new App();
 *   const handle = share(app);
 *   await once(new Worker(new URL(import.meta.url), { workerData: handle }), "message");
 *   console.log(app.builder); // => the worker
 * } else parentPort!.postMessage(attach(App, workerData).builder);
 * ```
 * @throws `NOT_THREAD_SAFE` if the module has another strategy. `UNSHAREABLE` if it holds a value that cannot be
 * shared, such as a function. `STORE_FULL` if its data does not fit. `NO_SHARED_MEMORY` without `SharedArrayBuffer`.
 * `DISPOSED` after `dispose`. `INVALID_ARGUMENT` for a wrong option, under an override, or inside one of the
 * module's own factories.
 */
export function share(module: object, options: ShareOptions = {}): object {
  const state = checkInstance("share", module);
  const root = state.self;
  const definition = checkThreadSafe("share", nameOf(root), definitionOf(root));
  const settings = checkOptions(options);
  if (isClosing(state)) {
    throw new ReactorDiError("DISPOSED", `${nameOf(root)} has been disposed of. Share a new module.`);
  }
  const earlier = sharingOf(root)?.session;
  if (earlier) return existingHandle(root, earlier, settings);
  checkIdle(state);
  checkSharedMemory();

  const handle = newHandle(definition, settings);
  const prototype = Object.getPrototypeOf(root) as object;
  const session = new Session({ handle, prototype, tree: state.tree, isOrigin: true, installGuard });
  publishRoot(session, root);
  return session.handle;
}

function existingHandle(root: Instance, session: Session, { timeoutMs, maxBytes }: ShareOptions): Handle {
  const { handle } = session;
  if (!session.isRoot(root))
    throw refusal(root, `it is shared as a part of ${handle.moduleName}. Use that handle.`);
  if (
    (timeoutMs ?? handle.timeoutMs) !== handle.timeoutMs ||
    (maxBytes ?? handle.maxBytes) !== handle.maxBytes
  ) {
    throw refusal(root, "it is shared already, with other options. Pass them to the first call.");
  }
  return handle;
}

function checkIdle({ self: root, tree }: State): void {
  if (tree.overrides) {
    throw refusal(
      root,
      "an override is in force, which other threads would not see. Restore it, and assign the fake instead.",
    );
  }
  for (let frame = stack.top; frame; frame = frame.parent) {
    if (isDependency(frame.field) || (frame.state.self !== root && frame.instance !== root)) continue;
    throw refusal(
      root,
      `${labelOf(frame.field)} is being built, without a lock. Call share() before or after that.`,
    );
  }
}

const refusal = (root: Instance, reason: string): ReactorDiError =>
  new ReactorDiError("INVALID_ARGUMENT", `share() cannot take ${nameOf(root)}: ${reason}`);
