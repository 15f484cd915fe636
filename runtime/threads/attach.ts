import { definitionOf, fieldNamed } from "../engine/definition.js";
import type { Instance } from "../engine/objects.js";
import { createTree } from "../engine/state.js";
import { makeDisposable } from "../lifecycle/dispose.js";
import type { Values } from "../scopes/values.js";
import { checkClass, checkMember, checkValues } from "../arguments.js";
import { decode } from "./data/decode.js";
import { checkThreadSafe, isShared } from "./fields.js";
import { installGuard, readOnly } from "./guard.js";
import { checkHandle } from "./handle.js";
import { checkSharedMemory } from "./host.js";
import { Session } from "./session.js";

/**
 * Returns this thread's instance of the module that `handle` was shared from, without running its constructor.
 * Call it once in each worker. `values` are assigned in this thread alone, and usually fill its `Local` fields.
 *
 * @example
 * ```ts
 * import { once } from "node:events";
 * import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
 * import { CachingStrategy, type Local, module } from "reactor-di";
 * import { attach, share } from "reactor-di/threads";
 *
 * @module(CachingStrategy.THREAD_SAFE)
 * class App {
 *   region = "eu";
 *   declare role: Local<string>;
 * }
 * if (isMainThread) {
 *   const worker = new Worker(new URL(import.meta.url), { workerData: share(new App()) });
 *   console.log(...(await once(worker, "message"))); // => indexer in eu
 * } else {
 *   const app = attach(App, workerData, { role: "indexer" });
 *   parentPort!.postMessage(`${app.role} in ${app.region}`);
 * }
 * ```
 * @throws `FOREIGN_HANDLE` if `handle` did not come from `share` on this class. `NOT_A_CLASS` or `NOT_THREAD_SAFE` if
 * `Module` is not a `THREAD_SAFE` module class. `READ_ONLY` if `values` names a shared provider, and `MISSING` if it
 * names no member. `UNSHAREABLE` if this thread has not loaded the class of a shared instance. `NO_SHARED_MEMORY`
 * without `SharedArrayBuffer`.
 */
export function attach<M extends object>(
  Module: new (...args: never[]) => M,
  handle: unknown,
  values: Values<M> = {},
): M & AsyncDisposable {
  const { prototype, name } = checkClass("attach", Module);
  const definition = checkThreadSafe(
    "attach",
    definitionOf(prototype)?.name ?? name,
    definitionOf(prototype),
  );
  const own = Object.entries(checkValues("attach", values));
  checkSharedMemory();
  const session = new Session({
    handle: checkHandle(handle, definition),
    prototype,
    tree: createTree(),
    isOrigin: false,
    installGuard,
  });

  return decode(session, { record: session.handle.root, row: 0 }, (module: Instance) => {
    makeDisposable("attach", module);
    for (const [key, value] of own) {
      checkMember(module, key);
      const field = fieldNamed(definition, key);
      if (field && isShared(definition, field) && !Object.hasOwn(module, key))
        throw readOnly(`${definition.name}.${key}`);
      module[key] = value;
    }
  }) as M & AsyncDisposable;
}
