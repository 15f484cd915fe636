import type { Holder } from "../realm.js";
import { wiringOf } from "../wiring/model.js";
import { guardOf } from "../wiring/slots.js";
import { checkInstance, checkMember, checkValues, type Values } from "./arguments.js";
import { DISPOSE } from "./finalize.js";
import { checkpoint, rollBack } from "./rollback.js";
import { addLayer, removeLayer } from "./shadow.js";

interface Override extends Disposable {
  /** Returns the module to what it was. A second call does nothing. */
  restore(): void;
}

/** Replaces members of a module at once, also in the components that it has already built. */
export function override<M extends object>(module: M, values: Values<M>): Override {
  const target = checkInstance("override", module);
  const names = Object.keys(checkValues("override", values));
  for (const name of names) {
    checkMember(target, name);
    const field = wiringOf(target)?.named.get(name);
    if (field) guardOf(target)?.checkAssign?.(target, field);
  }
  let undo: (() => void) | undefined = apply(target, values);
  const restore = (): void => {
    undo?.();
    undo = undefined;
  };
  return { restore, [DISPOSE]: restore } as unknown as Override;
}

function apply(target: Holder, values: Readonly<Record<string, unknown>>): () => void {
  const before = checkpoint(target);
  const layers = Object.entries(values).map(([name, value]) => addLayer(target, name, value));
  return () => {
    rollBack(target, before, Object.keys(values));
    for (const layer of layers) removeLayer(layer);
  };
}
