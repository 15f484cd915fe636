import { type Holder, KEY, singleton } from "../realm.js";
import { ownValue } from "./reflect.js";
import { stack } from "./stack.js";
import { noteIn, selfOf, setNote, setOwner, type State, States } from "./state.js";

// Which state an object has. A proxy shares that of its target; a copy gets one of its own at first use.

/** The states that objects cannot or should not carry: frozen ones, and those that have no fields. */
const aside = singleton("aside", new WeakMap<object, State>());

/** A note: only the runtime may ask this object's owners, or the object itself as an owner. */
export const INDIRECT = Symbol.for("reactor-di.indirect");

export function makeIndirect(state: State): State {
  setNote(state, INDIRECT, { slot: INDIRECT, blocks: true });
  return state;
}

export const mayAskInline = (owner: Holder): boolean =>
  States.is(ownValue(owner, KEY)) && !noteIn(owner[KEY] as State, INDIRECT);

/** Gives a new state the owner that is building its instance; there is none after a plain `new`. */
export function adopt(state: State): State {
  const { frame } = stack;
  const self = selfOf(state);
  if (frame && frame.prototype === Object.getPrototypeOf(self) && (frame.instance ??= self) === self) {
    setOwner(state, frame.owner);
    if (!mayAskInline(frame.owner)) makeIndirect(state);
  }
  return state;
}

/** The state of an object, if it has one by now. */
export function stateIn(self: Holder): State | undefined {
  const kept = aside.get(self);
  // It asks first, since some proxies throw at an unknown key.
  if (kept || !(KEY in self)) return kept;
  const carried = self[KEY];
  // A deep proxy wraps even a state.
  const seen = States.is(carried) ? carried : ownValue(self, KEY);
  if (!States.is(seen)) return undefined;
  const real = selfOf(seen);
  if (real === self) return seen;
  return isProxy(self, real) ? stateIn(real) : install(States.copy(seen, self));
}

/** A superclass's constructor may read a field before the state is there, and a mixin's target has none. */
export function stateOf(self: Holder): State {
  return stateIn(self) ?? aside.set(self, adopt(new States(self, {}))).get(self)!;
}

/** Moves the state of a new instance onto it, unless a superclass has frozen it. */
export function carry(self: Holder): State {
  const state = stateOf(self);
  if (Reflect.set(self, KEY, state)) aside.delete(self);
  return state;
}

export function realOf(self: Holder): Holder {
  const state = stateIn(self);
  return state ? selfOf(state) : self;
}

export function ownerOf(self: Holder): Holder | undefined {
  const state = stateIn(self);
  return state && States.owner(state);
}

/** An object and its owners, nearest first. */
export function lineOf(object: Holder | undefined): Holder[] {
  const line = [];
  for (let above = object; above; above = ownerOf(above)) line.push(above);
  return line;
}

/** A proxy shows a change to `real` at once. If nothing can change, equal contents are as good. */
function isProxy(self: Holder, real: Holder): boolean {
  try {
    const { value, writable } = Object.getOwnPropertyDescriptor(real, KEY)!;
    if (!writable) {
      const isSame = (key: PropertyKey): boolean => ownValue(self, key) === ownValue(real, key);
      return Object.isFrozen(self) && Reflect.ownKeys(self).every(isSame);
    }
    const probe = (real[KEY] = new States(real, {}));
    const isShown = ownValue(self, KEY) === probe;
    real[KEY] = value;
    return isShown;
  } catch {
    // `real` was a draft, and has been revoked.
    return false;
  }
}

/** Puts a state in place with no setter running, which a library such as MobX may have put there. */
function install(state: State): State {
  const self = selfOf(state);
  const own = Object.getOwnPropertyDescriptor(self, KEY);
  if (aside.has(self) || !own?.writable || !Reflect.set(self, KEY, state)) aside.set(self, state);
  return state;
}

/**
 * Gives an object a new state before it changes, since copies may still share the old one. An assignment
 * passes its `receiver`, which may refuse it, report it, or keep it to itself as a draft does.
 */
export function detach(state: State, receiver?: Holder): State {
  const self = selfOf(state);
  const next = States.copy(state);
  if (receiver) receiver[KEY] = next;
  else install(next);
  if (self[KEY] === next) {
    aside.delete(self);
    // A getter that is running will write into the old slots.
    States.tradeSlots(state, next);
  }
  return next;
}
