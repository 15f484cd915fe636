import { type Holder, singleton } from "../realm.js";
import type { CachingStrategy } from "../strategy.js";
import { descriptorOf } from "./reflect.js";

/** Where an instance keeps a field: under its name, or under a symbol if that could clash. */
export type Slot = string | symbol;

/** Something that an owner is asked for: an open field or a constructor parameter. */
export interface DependencySpec {
  readonly name: string;
  readonly optional?: true;
  /** Set by `Lookup`; a string is the one name to ask for. */
  readonly lookup?: true | string;
  /** Set if that name holds a dot. */
  readonly path?: (owner: Holder | undefined, wanted: Dependency) => unknown;
}

export interface Dependency extends DependencySpec {
  /** What errors call it. */
  readonly label: string;
}

export interface FieldSpec extends DependencySpec {
  readonly slot?: Slot;
  /** Set on a provider. */
  readonly builds?: () => unknown;
  /** Set on a `@cached` getter and on a list. */
  readonly make?: (self: Holder, field: Field) => unknown;
  readonly dispose?: ((value: unknown) => unknown) | false | undefined;
  /** On a list: the names of the providers of its elements. */
  readonly parts?: readonly string[];
  readonly awaited?: Awaiting;
  /** Whether it is built on every read. */
  readonly transient?: boolean;
  readonly local?: true;
}

/** How an `awaited` getter differs from other members. */
export interface Awaiting {
  /** What an open field or a parameter gets. */
  serve(source: Holder, field: Field, wanted: Dependency): unknown;
  /** What stands in the getter's place when `fake` is given. */
  accept(fake: unknown): unknown;
}

export interface Field extends FieldSpec, Dependency {
  readonly slot: Slot;
  /** The prototype and the strategy of the class that declared the field. */
  readonly declarer: Holder;
  readonly strategy: CachingStrategy | undefined;
  readonly routes: readonly Route[];
  /** Its getter was compiled without knowing of a superclass's or subclass's routes, or that its slot is taken. */
  readonly outgrowsGetter: boolean;
}

/** A way to forward a field: `self[base][name]`. */
export interface Route {
  readonly base: string;
  readonly name: string;
}

/** A class as generated code describes it. `spec/generated-code.md` explains each key. */
export interface Description {
  readonly strategy?: CachingStrategy;
  readonly passive?: true;
  /** Only the first format needs to say so: today such a class has a builder. */
  readonly inert?: boolean;
  readonly forwards?: readonly (readonly [base: string, prefix: string])[];
  readonly parameters?: Readonly<Record<string, Omit<DependencySpec, "name">>>;
  readonly fields?: Readonly<Record<string, Omit<FieldSpec, "name"> | (() => unknown)>>;
  readonly uses?: readonly (readonly [user: string, used: readonly string[]])[];
  readonly privateNames?: readonly string[];
}

/** A class with what it inherits. */
export interface Wiring {
  readonly prototype: Holder;
  readonly name: string;
  readonly description: Description;
  readonly parent: Wiring | undefined;
  /** That of the nearest class that is a module. */
  readonly strategy: CachingStrategy | undefined;
  readonly takesPart: boolean;
  /** Whether it has a provider or a `@cached` getter. */
  readonly builds: boolean;
  readonly forwards: NonNullable<Description["forwards"]>;
  readonly parameters: readonly Dependency[];
  /** Every field by slot, also those that a subclass replaced, which `super.x` still reaches. */
  readonly fields: ReadonlyMap<Slot, Field>;
  readonly named: ReadonlyMap<string, Field>;
}

/** Kept beside the classes, so that nothing that walks an object finds it. */
export const registry = singleton("registry", {
  wirings: new WeakMap<object, () => Wiring>(),
  /** A setter tells its field wherever a mixin copies it to. */
  setters: new WeakMap<object, () => Field>(),
  /** The latest few classes of each name, among which a thread finds the class of a shared instance. */
  classes: new Map<string, WeakRef<() => Wiring>[]>(),
});

/** The wiring of an instance or a prototype; none for any other value. */
export function wiringOf(value: unknown): Wiring | undefined {
  if (typeof value !== "object" || !value) return undefined;
  return registry.wirings.get(value)?.() ?? wiringOf(Object.getPrototypeOf(value));
}

/** The field that `holder[name]` reads, unless a subclass or a fake has put a plain member there. */
export function fieldNamed(holder: Holder, name: string): Field | undefined {
  const descriptor = descriptorOf(holder, name);
  const field = registry.setters.get(descriptor?.set as object)?.();
  const named = wiringOf(holder)?.named.get(name);
  return descriptor && field?.slot !== named?.slot ? field : named;
}

/** Whether a field builds its value and keeps it. */
export function keepsWhatItBuilds(field: FieldSpec): boolean {
  return !isInjected(field) && !field.transient;
}

/** Whether the value comes from a base or an owner, rather than being built here. */
export function isInjected(field: FieldSpec): boolean {
  return !field.builds && !field.make;
}

/** The member names to ask each owner for, in order. */
export function keysOf({ name, lookup }: DependencySpec): string[] {
  if (typeof lookup === "string") return [lookup];
  return /^_./s.test(name) ? [name, name.slice(1)] : [name];
}

/** The class that a provider builds, if its file has been evaluated that far. */
export function prototypeBuiltBy({ builds }: Field): object | undefined {
  try {
    return (builds?.() as { prototype?: object } | undefined)?.prototype;
  } catch {
    return undefined;
  }
}

/** The name of an object's class as it was written, where that is known. */
export function nameOf(self: object): string {
  const prototype = Object.getPrototypeOf(self) as object | null;
  return registry.wirings.get(prototype!)?.().name ?? (prototype?.constructor?.name || "object");
}
