import { checkInstance, checkMember, checkValues, type Values } from "../arguments.js";
import { DISPOSE } from "../disposal/finalizer.js";
import { fault } from "../fault.js";
import type { Holder } from "../realm.js";
import { nameOf, wiringOf } from "../wiring/model.js";
import { guardOf } from "../wiring/slots.js";
import { beginDetour, endDetour } from "./detour.js";
import { addLayer, canLayer, removeLayer } from "./fakes.js";
import { checkpoint, rollBack } from "./restore.js";

interface Override extends Disposable {
  /** Returns the module to what it was. A second call does nothing. */
  restore(): void;
}

/** Replaces members of a module at once, also in the components that it has already built. */
export function override<M extends object>(module: M, values: Values<NoInfer<M>>): Override {
  const target = checkInstance("override", module);
  const fakes = Object.entries(checkValues("override", values));
  for (const [name] of fakes) checkReplaceable(target, name);
  let undo = fakes.length > 0 ? apply(target, fakes) : undefined;
  const restore = (): void => {
    const once = undo;
    undo = undefined;
    once?.();
  };
  return { restore, [DISPOSE]: restore } as unknown as Override;
}

function checkReplaceable(target: Holder, name: string): void {
  checkMember(target, name);
  const field = wiringOf(target)?.named.get(name);
  if (field) guardOf(target)?.checkAssign(target, field);
  if (canLayer(target, name)) return;
  const label = `${nameOf(target)}.${name}`;
  throw fault("INVALID_ARGUMENT", label, (say) => say.frozen(label));
}

function apply(target: Holder, fakes: readonly (readonly [string, unknown])[]): () => void {
  const before = checkpoint(target);
  const layers = fakes.map(([name, value]) =>
    addLayer(target, name, wiringOf(target)?.named.get(name)?.awaited?.accept(value) ?? value),
  );
  const names = layers.map(({ name }) => name);
  beginDetour();
  return () => {
    const finalizeDropped = rollBack(target, before, names);
    layers.forEach(removeLayer);
    endDetour();
    finalizeDropped?.();
  };
}
