import { shared } from "../realm.js";
import { hasOwn, type Instance, ownValue } from "./objects.js";
import { createState, Handle, key, type State } from "./state.js";

// How an object comes by its state. A proxy shares its target's, and a copy gets one of its own at first use.

/** The states of the objects that do not carry one: frozen objects, and those that have no fields. */
const detached = shared("detached", new WeakMap<object, State>());

/** Gives the value for the `key` field of a class that has no superclass. */
export function state(self: Instance): object {
  return new Handle(createState(self));
}

/** Gives an instance of a subclass its state, unless a superclass has. `names` are the subclass's own fields. */
export function extend(self: Instance, names: readonly string[]): void {
  if (Handle.open(self[key])?.self !== self) attach(detached.get(self) ?? createState(self));
  for (const name of names) {
    // A superclass that only declares the field has defined it as `undefined`, which would hide the getter.
    if (hasOwn(self, name) && self[name] === undefined) Reflect.deleteProperty(self, name);
  }
}

export function attach(made: State): State {
  const { self } = made;
  try {
    self[key] = new Handle(made);
  } catch {
    // A superclass has frozen the object.
    detached.set(self, made);
  }
  return made;
}

export function stateOf(self: Instance): State {
  let found = findState(self);
  if (!found) detached.set(self, (found = createState(self)));
  return found;
}

/** The state of an object, if it has one by now. */
export function findState(self: Instance): State | undefined {
  // Some proxies throw at an unknown key, and some wrap whatever they give, even a handle.
  const carried = key in self ? (Handle.open(self[key]) ?? Handle.open(ownValue(self, key))) : undefined;
  if (carried?.self === self) return carried;
  return detached.get(self) ?? (carried && (isProxyOf(carried, self) ? carried : copyState(carried, self)));
}

/** A proxy shows a change to its target at once. Where nothing can change, equal contents are as good. */
function isProxyOf(carried: State, self: Instance): boolean {
  const target = carried.self;
  try {
    const { value, writable } = Object.getOwnPropertyDescriptor(target, key)!;
    if (!writable) {
      const isSame = (name: PropertyKey): boolean => ownValue(self, name) === ownValue(target, name);
      return Object.isFrozen(self) && Reflect.ownKeys(self).every(isSame);
    }
    const probe = (target[key] = new Handle(carried));
    const isShown = ownValue(self, key) === probe;
    target[key] = value;
    return isShown;
  } catch {
    // The target was a draft, and has been revoked.
    return false;
  }
}

/** Copies of a module share its singletons. A copy of anything else runs `@cached` getters on its own data. */
function copyState(original: State, self: Instance): State {
  const { definition, extras } = original;
  const values = original.values.slice();
  for (const field of definition.fields) {
    if (field.kind === "getter" && !definition.strategy && !extras?.assigned?.has(field))
      delete values[field.index];
  }
  const copy = { ...original, self, values };
  copy.extras &&= { ...extras, assigned: new Set(extras!.assigned), originals: new Map(extras!.originals) };
  // An accessor under the key is a library's, such as MobX, and must not run.
  if (Object.getOwnPropertyDescriptor(self, key)?.writable) return attach(copy);
  detached.set(self, copy);
  return copy;
}
