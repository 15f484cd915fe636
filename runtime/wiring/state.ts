import { type Holder, KEY, singleton } from "../realm.js";
import type { Slot } from "./model.js";
import { isObject } from "./reflect.js";

/** What a slot cannot say, since `null` and `undefined` there mean that it is empty. */
export interface Note {
  readonly slot: Slot;
  readonly value?: unknown;
  readonly assigned?: boolean;
  /** What the field had built when it was first assigned. It may still need finalizing. */
  readonly replaced?: unknown;
  /** Whether generated code must leave first reads to the runtime. */
  readonly blocks?: boolean;
}

/** Stands for an owner that there is none of, or that may not be asked inline. */
const NOBODY: Holder = {};
const NO_NOTES: readonly Note[] = [];

/**
 * All that the runtime keeps for one instance. Libraries print, compare and copy properties, even the
 * getters of a prototype, so none gives anything away. The functions are tiny,
 * since engines inline only such ones into every getter.
 */
export class State {
  readonly #self: Holder;
  #slots: Holder;
  #owner = NOBODY;
  #notes = NO_NOTES;
  /** How many notes block, and how many inline lookups are under way. */
  #obstacles = 0;

  constructor(self: Holder, slots: Holder) {
    this.#self = self;
    this.#slots = slots;
  }

  /** The one tag that lodash and its like neither clone nor compare by identity. Vue does not wrap it either. */
  get [Symbol.toStringTag](): string {
    return "Error";
  }

  /** What test runners print for it. */
  get name(): string {
    return "reactor-di";
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "[reactor-di]";
  }

  /** This state, unless `self` is only a proxy or a copy of its instance. An override replaces this method. */
  of(self: Holder): State | false {
    return #self in this && this.#self === self && this;
  }

  static is = (value: unknown): value is State => isObject(value) && #self in value;
  static self = (state: State): Holder => state.#self;
  static slots = (state: State): Holder => state.#slots;
  static notes = (state: State): readonly Note[] => state.#notes;
  static isUsual = (state: State): boolean => state.#obstacles === 0;
  static block = (state: State, by: number): number => (state.#obstacles += by);
  static owner = (state: State): Holder | undefined => (state.#owner === NOBODY ? undefined : state.#owner);
  static inlineOwner = (state: State): Holder => (state.#obstacles === 0 ? state.#owner : NOBODY);

  /** Gives the instance. */
  static setOwner = (state: State, owner: Holder): Holder => {
    state.#owner = owner;
    return state.#self;
  };

  /** Notes are never changed in place, so copies can share them. */
  static setNote = (state: State, slot: Slot, note?: Note): void => {
    const old = noteIn(state, slot);
    const others = old ? state.#notes.filter((other) => other !== old) : state.#notes;
    state.#notes = note ? others.concat(note) : others;
    state.#obstacles += +!!note?.blocks - +!!old?.blocks;
  };

  static copy = (state: State, self = state.#self): State => {
    const copy = new State(self, { ...state.#slots });
    copy.#owner = state.#owner;
    copy.#notes = state.#notes;
    copy.#obstacles = state.#obstacles;
    return copy;
  };

  static tradeSlots = (first: State, second: State): void => {
    [first.#slots, second.#slots] = [second.#slots, first.#slots];
  };
}

NOBODY[KEY] = new State(NOBODY, {});

/** The class of the first copy of the runtime: only that can read the states that it made. */
export const States: typeof State = singleton("State", State);

export const { self: selfOf, slots: slotsOf, inlineOwner, isUsual, block, setNote, setOwner } = States;

export function noteIn(state: State | undefined, slot: Slot): Note | undefined {
  for (const note of state ? States.notes(state) : NO_NOTES) if (note.slot === slot) return note;
  return undefined;
}
