import { shared } from "../realm.js";
import { createDefinition, type Definition, definitionOf } from "./definition.js";
import type { Field, Target } from "./field.js";
import type { Instance } from "./objects.js";
import { owners } from "./owners.js";

/** All that the runtime keeps for one instance. */
export interface State {
  readonly self: Instance;
  readonly definition: Definition;
  /** Those of its definition, one step nearer for every read. */
  readonly fields: readonly Field[];
  /** That of the module which built the instance. There is none after a plain `new`. */
  owner: State | undefined;
  tree: Tree;
  /** By the field's index. A hole means that the field has no value yet. */
  readonly values: unknown[];
  extras: Extras | undefined;
}

export type Resolve = (state: State, field: Field) => unknown;

/** What a root module shares with everything below it. Features attach here, so other trees do not pay for them. */
export interface Tree {
  /** Wraps every read that finds no kept value. */
  hook: Resolve | undefined;
  /** While fakes are in force, it answers for open fields, and no kept value is trusted. */
  overrides: { resolve: Resolve } | undefined;
}

/** What few instances need. Each feature declares its own keys. */
export interface Extras {
  guard?: Guard;
  /** The fields whose assigned value is among `values`, because the instance could not take a property. */
  assigned?: Set<Field>;
  /** What a field built, or `ABSENT`, where `values` holds something else in its place. */
  originals?: Map<Field, unknown>;
  /** The dependencies that gave an unfulfilled promise. They keep no value, but count as read when finalizers are ordered. */
  unkept?: Set<Field>;
}

/** Stands between an instance and what it builds, once it is shared or disposed of. */
export interface Guard {
  resolve: Resolve;
  /** Throws if the field may not be replaced. */
  checkAssign(state: State, field: Field): void;
}

/** One read that is under way. */
export interface Frame {
  readonly state: State;
  readonly field: Field;
  readonly parent: Frame | undefined;
  /** The class whose constructor is running. */
  target: Target | undefined;
  /** The first instance of that class to turn up. Any later one comes from a plain `new`. */
  instance: Instance | undefined;
  /** The forwarding base that the read is waiting for. */
  base: string | undefined;
}

export const stack = shared<{ top: Frame | undefined }>("frames", { top: undefined });

/** The symbol under which an instance carries its state. */
export const key: unique symbol = Symbol.for("reactor-di") as never;

/** Hides a state from the libraries that print, compare and copy properties. */
export const Handle = shared(
  "Handle",
  class {
    readonly #state: State;

    constructor(state: State) {
      this.#state = state;
    }

    /** The one tag that lodash neither clones nor compares by identity. Vue does not wrap it either. */
    get [Symbol.toStringTag](): string {
      return "Error";
    }

    /** Test runners print this. */
    get name(): string {
      return "reactor-di";
    }

    [Symbol.for("nodejs.util.inspect.custom")](): string {
      return "[reactor-di]";
    }

    /** The value that `self` keeps for a field, if this is its own handle and no fake may be in the value's place. */
    static keptValue = (handle: unknown, self: Instance, field: Field): unknown => {
      if (typeof handle !== "object" || handle === null || !(#state in handle)) return undefined;
      const state = handle.#state;
      const { index } = field;
      const isValid =
        state.self === self && state.fields[index] === field && state.tree.overrides === undefined;
      return isValid ? state.values[index] : undefined;
    };

    static open = (handle: unknown): State | undefined =>
      typeof handle === "object" && handle !== null && #state in handle ? handle.#state : undefined;
  },
) as {
  new (state: State): object;
  keptValue(handle: unknown, self: Instance, field: Field): unknown;
  open(handle: unknown): State | undefined;
};

/** A new state. Its owner is the module that is building `self` just now, or that built it earlier. */
export function createState(self: Instance): State {
  const frame = stack.top;
  const target = frame?.target;
  // Comparing constructors is several times faster than `Object.getPrototypeOf`.
  const isBeingBuilt =
    target !== undefined && target.maker === self.constructor && (frame!.instance ??= self) === self;
  const owner = isBeingBuilt ? frame!.state : owners.get(self);
  const definition =
    (isBeingBuilt ? target.definition : definitionOf(self)) ?? createDefinition(self, "", {});
  return {
    self,
    definition,
    fields: definition.fields,
    owner,
    tree: owner === undefined ? createTree() : owner.tree,
    // oxlint-disable-next-line unicorn/no-new-array -- the holes are meant
    values: new Array<unknown>(definition.fields.length),
    extras: undefined,
  };
}

export function createTree(): Tree {
  return { hook: undefined, overrides: undefined };
}

export function extrasOf(state: State): Extras {
  return (state.extras ??= {});
}

/** A state and those of its owners, nearest first. */
export function chainOf(first: State | undefined): State[] {
  const chain = [];
  for (let state = first; state; state = state.owner) chain.push(state);
  return chain;
}
