import { ABSENT, type Constructor, type Holder, KEY } from "../realm.js";
import { stateOf } from "./identity.js";
import { answer } from "./members.js";
import { type Dependency, keysOf, type Slot, wiringOf } from "./model.js";
import { readOpen } from "./open.js";
import { readParameter } from "./parameters.js";
import { promises as shared } from "./promises.js";
import { fieldAt, readField } from "./read.js";
import { isObject } from "./reflect.js";
import { assign } from "./slots.js";
import { type State, States } from "./state.js";

// The pieces of a generated getter or builder. It reads members by name itself, so that the engine sees one
// call site per field. Each piece is tiny, since only such functions are inlined everywhere, and hands
// any case but the usual one to the general rules.

// An engine folds a local constant into optimized code, but loads an import each time.
const { self: selfOf, inlineOwner, isUsual, block } = States;
const promises = shared;

/** `carried` is what `self` has under `KEY`. */
export const stateFor = (carried: State | undefined, self: Holder): State => carried?.of(self) ?? find(self);

function find(self: Holder): State {
  const state = stateOf(self);
  return state.of(selfOf(state))!;
}

export function read(state: State, slot: Slot): unknown {
  const self = selfOf(state);
  return readField(self, fieldAt(self, slot));
}

export function write(self: Holder, slot: Slot, value: unknown): void {
  assign(self, fieldAt(self, slot), value);
}

const isPlain = (value: unknown): boolean => typeof value !== "function" && !isWatched(value);
const isWatched = (value: unknown): boolean => promises.watched > 0 && value instanceof Promise;
const isAnswer = (value: unknown): boolean => value !== undefined && value !== null && isPlain(value);

/** The owner's owner. */
export const outer = (state: State): Holder => inlineOwner(inlineOwner(state)[KEY] as State);

/** Marks a read of `source` as under way, so that a circle comes to the general rules. */
export const ask = (state: State, source: Holder): Holder => (block(state, 1), source);

/** The object to ask for an open field: the owner if it has the name, else the next. */
export const above = (state: State, isThere: boolean): Holder =>
  ask(state, isThere ? inlineOwner(state) : outer(state));

/** Takes what `above` gave. */
export const keep = (state: State, slot: Slot, value: unknown): unknown => {
  block(state, -1);
  return isAnswer(value) ? value : keepOther(state, slot, value);
};

function keepOther(state: State, slot: Slot, value: unknown): unknown {
  const self = selfOf(state);
  const field = fieldAt(self, slot);
  return readOpen(self, field, wasAsked(field, inlineOwner(state), outer(state)) ? value : ABSENT);
}

function wasAsked(wanted: Dependency, near: Holder, far: Holder): boolean {
  const key = keysOf(wanted).at(-1)!;
  return key in near || key in far;
}

/** The object to ask for a parameter: the module if it has the name, else its owner. */
export const from = (module: State, isThere: boolean): Holder =>
  isThere ? selfOf(module) : inlineOwner(module);

/** Takes what `from` gave. */
export const pass = (module: State, type: Constructor, name: string, value: unknown): unknown =>
  isAnswer(value) ? value : fill(module, type, name, value);

/** Finds an argument by the general rules. */
export function fill(module: State, type: Constructor, name: string, ...given: unknown[]): unknown {
  const parameter = wiringOf(type.prototype)!.parameters.find((other) => other.name === name)!;
  const owner = selfOf(module);
  const isGiven = given.length > 0 && wasAsked(parameter, owner, inlineOwner(module));
  return readParameter(owner, parameter, isGiven ? given[0] : ABSENT);
}

/** A forwarding base, if it may be asked inline. */
export const base = (state: State, value: unknown): Holder | false =>
  isUsual(state) && isObject(value) && value;

/** Takes what `ask` gave for the member `key` of a base. */
export const forwarded = (state: State, slot: Slot, source: Holder, key: string, value: unknown): unknown => {
  block(state, -1);
  return isPlain(value) ? value : answer(source, key, fieldAt(selfOf(state), slot), value);
};
