import { checkClass, checkMember, checkValues, type Values } from "../arguments.js";
import { makeDisposable } from "../disposal/dispose.js";
import type { Holder } from "../realm.js";
import { wiringOf } from "../wiring/model.js";
import { load } from "./data/load.js";
import { checkThreadSafe, isShared } from "./fields.js";
import { readOnly } from "./sharing.js";
import { checkHandle } from "./handle.js";
import { checkSharedMemory } from "./host.js";
import { Session } from "./session.js";

/**
 * This thread's instance of the module behind `handle`. Its constructor does not run.
 * `values` are assigned in this thread alone.
 */
export function attach<M extends object>(
  Module: new (...args: never[]) => M,
  handle: unknown,
  values: Values<M> = {},
): M & AsyncDisposable {
  const { prototype, name } = checkClass("attach", Module);
  const wiring = checkThreadSafe("attach", wiringOf(prototype)?.name ?? name, wiringOf(prototype));
  const own = Object.entries(checkValues("attach", values));
  checkSharedMemory();
  const session = new Session(checkHandle(handle, wiring), prototype, false);

  return load(session, { record: session.handle.root, row: 0 }, (module: Holder) => {
    makeDisposable("attach", module);
    for (const [key, value] of own) {
      checkMember(module, key);
      const field = wiring.named.get(key);
      if (field && isShared(wiring, field) && !Object.hasOwn(module, key))
        throw readOnly(`${wiring.name}.${key}`);
      module[key] = value;
    }
  }) as M & AsyncDisposable;
}
