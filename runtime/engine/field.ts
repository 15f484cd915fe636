import type { Definition } from "./definition.js";
import type { Constructor, Instance } from "./objects.js";
import type { State } from "./state.js";

/** What a plugin says about one field or parameter. `spec/generated-code.md` explains each key. */
export interface Flags {
  readonly optional?: true;
  readonly lookup?: true | string;
  /**
   * On an open field: the class's constructor or an initializer reads it, directly or through the class's own members,
   * or hands `this` on. `resolveAsync` then waits for it before it builds the class.
   */
  readonly early?: true;
  readonly position?: number;
  readonly transient?: true;
  readonly local?: true;
  readonly eager?: true;
  readonly alias?: true;
  readonly properties?: readonly string[];
}

/** A class that is about to be built, with what the engine has found out about it. */
export interface Target {
  readonly type: Constructor;
  readonly prototype: Instance;
  /** The `constructor` of its instances, which differs from `type` if a decorator has wrapped the class. */
  readonly maker: unknown;
  readonly definition: Definition | undefined;
  readonly parameters: readonly Field[];
  /** How many arguments it takes to reach the last of them. */
  readonly arity: number;
}

/** One way to forward a field: `self[base][key]`. */
export interface Route {
  readonly base: string;
  readonly key: string;
  readonly getBase: (self: Instance) => unknown;
}

/** An open field, a provider, a `@cached` getter or a constructor parameter. All have one shape, which keeps reads fast. */
export interface Field {
  kind: "dependency" | "parameter" | "provider" | "list" | "getter";
  name: string;
  readonly flags: Flags;
  /** The class that declares it. */
  declarer: Definition | undefined;
  /** Its place among an instance's values, or among a constructor's arguments. */
  index: number;
  /** Whether an instance keeps the value after the first read. */
  keeps: boolean;
  /** How many reads of it are under way, on any instance. Only a second one can close a cycle. */
  activeReads: number;
  /** Builds the value. A dependency finds it instead, starting at the owner `state` and stopping before `until`. */
  compute: (state: State, field: Field, until?: State) => unknown;
  /** Takes over the whole read, for a field that does not simply keep what `compute` gives. */
  read: ((state: State, field: Field) => unknown) | undefined;
  /** For a dependency: the names to ask each owner for, in order. */
  keys: readonly string[];
  /** For a dependency: generated code that reads `directKey`, which is far faster than `source[key]` in shared code. */
  get: ((source: Instance) => unknown) | undefined;
  directKey: string | undefined;
  /** For a provider: gives its class. */
  getClass: (() => unknown) | undefined;
  target: Target | undefined;
  /** What only a few kinds of field have. */
  details: Details;
}

export interface Details {
  /** The field as it was declared, if this is a copy of it for a subclass or a mixin. */
  readonly original?: Field;
  /** Runs when the field has been added to its class. */
  readonly onDefine?: (field: Field, definition: Definition) => void;
  readonly routes?: readonly Route[];
  readonly elements?: readonly Field[];
  readonly dispose?: ((value: unknown) => unknown) | false | undefined;
  readonly awaited?: Awaited;
  readonly isCurrent?: true;
}

/** How an awaited getter differs from other members. */
export interface Awaited {
  /** Gives `dependency` the value of the promise, or throws if that is not there yet. */
  serve(source: Instance, field: Field, dependency: Field): unknown;
  /** Gives the promise that stands for an assigned value. */
  accept(value: unknown): unknown;
}

const NONE = {};
const NO_KEYS: readonly string[] = [];

/* @__NO_SIDE_EFFECTS__ */
export function createField(
  kind: Field["kind"],
  compute: Field["compute"],
  flags: Flags = NONE,
  details: Details = NONE,
): Field {
  return {
    kind,
    name: "",
    flags,
    declarer: undefined,
    index: -1,
    keeps: true,
    activeReads: 0,
    compute,
    read: undefined,
    keys: NO_KEYS,
    get: undefined,
    directKey: undefined,
    getClass: undefined,
    target: undefined,
    details,
  };
}

/** A copy of a field for another class. The getter's own check then fails, so its reads come to the copy. */
export function copyField(field: Field, details?: Details): Field {
  return Object.assign(createField(field.kind, field.compute), field, {
    activeReads: 0,
    details: { original: field, ...field.details, ...details },
  });
}

export function isDependency(field: Field): boolean {
  return field.kind === "dependency";
}

/** Whether a field builds its value and keeps it. */
export function isSingleton(field: Field): boolean {
  return !isDependency(field) && field.keeps;
}

/** The names to ask each owner for, in order. */
export function keysOf(name: string, lookup: Flags["lookup"]): string[] {
  if (typeof lookup === "string") return [lookup];
  return name[0] === "_" && name !== "_" ? [name, name.slice(1)] : [name];
}

/** What errors call a field. */
export function labelOf({ kind, name, declarer }: Field): string {
  if (!declarer) return name;
  return kind === "parameter" ? `the parameter ${name} of ${declarer.name}` : `${declarer.name}.${name}`;
}
