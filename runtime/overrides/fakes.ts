import type { Field } from "../engine/field.js";
import type { Resolve, State, Tree } from "../engine/state.js";

// A fake is an own property that hides the real member, so no field of the module ever keeps it.

/** One fake for one member. */
export interface Fake {
  readonly state: State;
  readonly name: string;
  /** The own property that the fake hides, if there is one. */
  hidden: PropertyDescriptor | undefined;
}

/** The fakes that are in force in one tree of modules. */
export interface Overrides {
  readonly resolve: Resolve;
  readonly fakes: readonly Fake[];
  /** What open fields got while exactly these fakes were in force. */
  readonly answers: WeakMap<State, Map<Field, unknown>>;
}

export function overridesOf(tree: Tree): Overrides | undefined {
  return tree.overrides as Overrides | undefined;
}

export function canFake({ self }: State, name: string): boolean {
  return Object.getOwnPropertyDescriptor(self, name)?.configurable ?? Object.isExtensible(self);
}

export function addFake(state: State, name: string, value: unknown, resolve: Resolve): Fake {
  const hidden = Object.getOwnPropertyDescriptor(state.self, name);
  const enumerable = hidden?.enumerable ?? false;
  Object.defineProperty(state.self, name, { value, enumerable, writable: true, configurable: true });
  const fake = { state, name, hidden };
  setFakes(state.tree, [...(overridesOf(state.tree)?.fakes ?? []), fake], resolve);
  return fake;
}

export function removeFake(fake: Fake): void {
  const { state, name, hidden } = fake;
  const { fakes, resolve } = overridesOf(state.tree)!;
  const later = fakes
    .slice(fakes.indexOf(fake) + 1)
    .find((other) => other.state === state && other.name === name);
  if (later) later.hidden = hidden;
  else if (hidden) Object.defineProperty(state.self, name, hidden);
  else delete state.self[name];
  setFakes(
    state.tree,
    fakes.filter((other) => other !== fake),
    resolve,
  );
}

function setFakes(tree: Tree, fakes: readonly Fake[], resolve: Resolve): void {
  const overrides: Overrides = { resolve, fakes, answers: new WeakMap() };
  tree.overrides = fakes.length > 0 ? overrides : undefined;
}
