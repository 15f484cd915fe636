import { definitionOf, fieldNamed } from "../engine/definition.js";
import type { Instance } from "../engine/objects.js";
import { createTree } from "../engine/state.js";
import { makeDisposable } from "../lifecycle/dispose.js";
import type { Values } from "../scopes/values.js";
import { checkClass, checkMember, checkValues } from "../arguments.js";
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
  const definition = checkThreadSafe(
    "attach",
    definitionOf(prototype)?.name ?? name,
    definitionOf(prototype),
  );
  const own = Object.entries(checkValues("attach", values));
  checkSharedMemory();
  const session = new Session(checkHandle(handle, definition), prototype, createTree(), false);

  return load(session, { record: session.handle.root, row: 0 }, (module: Instance) => {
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
