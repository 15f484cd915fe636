import { type Holder, WIRING } from "../realm.js";
import type { CachingStrategy } from "../strategy.js";

/** Something that an owner is asked for: an open field or a constructor parameter. */
export interface DependencySpec {
  readonly name: string;
  readonly optional?: true;
  /** Set by `Lookup`; a string is the one name to ask for. */
  readonly lookup?: true | string;
}

export interface FieldSpec extends DependencySpec {
  readonly slot: symbol;
  /** Set on a provider. */
  readonly builds?: () => unknown;
  /** Set on a `@cached` getter. */
  readonly factory?: Factory;
  readonly transient?: true;
  readonly local?: true;
}

/** A class as generated code describes it. */
export interface ClassSpec {
  readonly name: string;
  /** Present on a module. */
  readonly strategy?: CachingStrategy;
  /** `[base, prefix]` of each `@lawOfDemeter`, from the one nearest the class outwards. */
  readonly forwards?: readonly (readonly [string, string])[];
  /** Present if the class takes part and has a constructor of its own. */
  readonly parameters?: readonly DependencySpec[];
  readonly fields?: readonly FieldSpec[];
  /** For each member, the members its code reads; `"*"` if it hands `this` to other code. */
  readonly uses?: readonly (readonly [string, readonly string[]])[];
  readonly privateNames?: readonly string[];
}

export interface Factory {
  run(self: Holder, slot: symbol): unknown;
  readonly dispose: ((value: unknown) => unknown) | false | undefined;
}

/** A way to forward a field: `self[base][name]`. */
export interface Route {
  readonly base: string;
  readonly name: string;
}

export interface Field extends FieldSpec {
  /** The prototype and the strategy of the class that declared the field. */
  readonly declarer: object;
  readonly strategy: CachingStrategy | undefined;
  readonly routes: readonly Route[];
}

/** A class with what it inherits. */
export interface Wiring {
  readonly prototype: object;
  readonly spec: ClassSpec;
  readonly parent: Wiring | undefined;
  readonly forwards: readonly (readonly [string, string])[];
  readonly parameters: readonly DependencySpec[];
  /** Every field by slot, also those that a subclass replaced, which `super.x` still reaches. */
  readonly fields: ReadonlyMap<symbol, Field>;
  readonly named: ReadonlyMap<string, Field>;
  /** The providers and `@cached` getters among `fields`. */
  readonly builders: readonly Field[];
}

export function wiringOf(value: unknown): Wiring | undefined {
  return (value as Holder | null | undefined)?.[WIRING];
}

/** The field behind a slot, which generated code passes only with an instance of its class. */
export function fieldOf(self: Holder, slot: symbol): Field {
  return self[WIRING]!.fields.get(slot)!;
}

/** Whether the value comes from a base or an owner, rather than being built here. */
export function isInjected(field: FieldSpec): boolean {
  return !field.builds && !field.factory;
}

export function isTransient(field: Field): boolean {
  return !!field.builds && (field.transient ?? field.strategy === "disabled");
}

/** The member names to ask each owner for, in order. */
export function keysOf({ name, lookup }: DependencySpec): string[] {
  if (typeof lookup === "string") return [lookup];
  return /^_./s.test(name) ? [name, name.slice(1)] : [name];
}

/** The name of an object's class as it was written, where that is known. */
export function nameOf(self: object): string {
  const wiring = wiringOf(self);
  const prototype = Object.getPrototypeOf(self) as object | null;
  return wiring?.prototype === prototype ? wiring.spec.name : prototype?.constructor?.name || "object";
}
