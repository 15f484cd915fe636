import { type Holder, singleton } from "../realm.js";
import { lineOf } from "../wiring/identity.js";
import type { Slot } from "../wiring/model.js";

// A fake is an own property that hides the real member, so no slot of the module ever holds it.

/** One fake for one member. */
export interface Layer {
  readonly target: Holder;
  readonly name: string;
  /** The own property that the fake hides, if there is one. */
  hidden: PropertyDescriptor | undefined;
}

/** The fakes in force among the objects that have one topmost owner. */
export interface Family {
  readonly layers: readonly Layer[];
  /** What open fields got while these layers lay, by object and slot. */
  readonly answers: WeakMap<Holder, Map<Slot, unknown>>;
}

// Weak, since a test that throws its module away need not restore it.
const families = /* @__PURE__ */ singleton("fakes", /* @__PURE__ */ new WeakMap<Holder, Family>());

/** An object's topmost owner, or the object itself. */
export function topOf(object: Holder): Holder {
  return lineOf(object).at(-1)!;
}

export function familyOf(object: Holder): Family | undefined {
  return families.get(topOf(object));
}

export function canLayer(target: Holder, name: string): boolean {
  return Object.getOwnPropertyDescriptor(target, name)?.configurable ?? Object.isExtensible(target);
}

export function addLayer(target: Holder, name: string, value: unknown): Layer {
  const hidden = Object.getOwnPropertyDescriptor(target, name);
  const enumerable = hidden?.enumerable ?? false;
  Object.defineProperty(target, name, { value, enumerable, writable: true, configurable: true });
  const layer = { target, name, hidden };
  families.set(topOf(target), {
    layers: [...(familyOf(target)?.layers ?? []), layer],
    answers: new WeakMap(),
  });
  return layer;
}

export function removeLayer(layer: Layer): void {
  const { target, name, hidden } = layer;
  const { layers } = familyOf(target)!;
  const later = layers.slice(layers.indexOf(layer) + 1);
  const above = later.find((other) => other.target === target && other.name === name);
  if (above) above.hidden = hidden;
  else if (hidden) Object.defineProperty(target, name, hidden);
  else delete target[name];

  const left = layers.filter((other) => other !== layer);
  if (left.length > 0) families.set(topOf(target), { layers: left, answers: new WeakMap() });
  else families.delete(topOf(target));
}
