import type { Wiring } from "./wiring/model.js";

// An ES-module copy and a CommonJS copy of the runtime may serve one object graph, so every key
// is registered and all mutable state is global. So may two versions: only ever add to these shapes.
const key = (name: string): symbol => Symbol.for(`reactor-di.${name}`);

/** On an instance: the module that built it. */
export const OWNER: unique symbol = key("owner") as never;
/** On an instance: what its slots cannot say. */
export const NOTES: unique symbol = key("notes") as never;
/** On a prototype: the class's {@link Wiring}. */
export const WIRING: unique symbol = key("wiring") as never;
/** On a compiled class: the class itself, which tells it from a subclass that inherits the key. */
export const SELF: unique symbol = key("self") as never;
/** On a class whose construction runs no user code: builds it without a {@link Frame}. */
export const BUILD: unique symbol = key("build") as never;
/** "No value", where `undefined` is a value. */
export const ABSENT: unique symbol = key("absent") as never;

/** Any object, as the runtime reads it. */
export interface Holder {
  [member: string | symbol]: unknown;
  [OWNER]?: Holder | undefined;
  [NOTES]?: Note | undefined;
  [WIRING]?: Wiring;
}

export interface Constructor<T = Holder> {
  new (...args: unknown[]): T;
  prototype: T;
  [BUILD]?: (owner: Holder, slot: symbol) => T | undefined;
}

/** A value kept beside its slot. An instance has few, so they form a list. */
export interface Note {
  readonly slot: symbol;
  readonly next: Note | undefined;
  value: unknown;
  assigned: boolean;
  /** What the slot held when it was first assigned. It may still need finalizing. */
  replaced: unknown;
}

/** A constructor or `@cached` getter that is running. */
export interface Frame {
  readonly owner: Holder;
  readonly slot: symbol;
  readonly prototype: unknown;
  readonly outer: Frame | undefined;
  readonly depth: number;
  /** The first instance of `prototype` that turned up. Later ones come from a plain `new`. */
  instance: object | undefined;
  /** How many of the named parameters have had their turn. */
  filled: number;
}

/** A field that is waiting for one of its forwarding bases. */
export interface Forwarding {
  readonly self: Holder;
  readonly name: string;
  readonly base: string;
}

/** How a `@cached` promise has ended, if it has. */
export interface Outcome {
  state: "pending" | "fulfilled" | "rejected";
  value?: unknown;
}

interface Realm {
  frame: Frame | undefined;
  /** How many frames and builders are running. */
  depth: number;
  readonly forwarding: Forwarding[];
  /** How many `@cached` promises have not settled. */
  pending: number;
  readonly outcomes: WeakMap<object, Outcome>;
  /** The notes of instances that accept no new property. */
  readonly frozenNotes: WeakMap<object, Note>;
  anyFrozen: boolean;
  /** The latest few classes of each name, among which a thread finds the class of a shared instance. */
  readonly classes: Map<string, WeakRef<Wiring>[]>;
}

/** The one value of this name that all copies of the runtime use. */
export function singleton<T>(name: string, initial: T): T {
  return ((globalThis as Record<symbol, unknown>)[key(name)] ??= initial) as T;
}

export const realm: Realm = singleton<Realm>("realm", {
  frame: undefined,
  pending: 0,
  depth: 0,
  forwarding: [],
  outcomes: new WeakMap(),
  frozenNotes: new WeakMap(),
  anyFrozen: false,
  classes: new Map(),
});
