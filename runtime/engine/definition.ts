import { shared } from "../realm.js";
import type { CachingStrategy } from "../strategy.js";
import type { Field, Route } from "./field.js";
import { type Instance, isObject } from "./objects.js";

/** What a plugin says about a whole class. `spec/generated-code.md` explains each key. */
export interface ClassOptions {
  readonly strategy?: CachingStrategy;
  readonly passive?: true;
  readonly forwards?: readonly Forward[];
  readonly uses?: Readonly<Record<string, readonly string[]>>;
  readonly privateNames?: readonly string[];
}

/** One `@lawOfDemeter`. */
export interface Forward extends Omit<Route, "key"> {
  readonly prefix: string;
  /** Gives the fields of a class their routes. */
  readonly apply: (definition: Definition) => void;
}

/** A compiled class, with what it inherits. */
export interface Definition {
  readonly prototype: Instance;
  readonly name: string;
  readonly options: ClassOptions;
  readonly parent: Definition | undefined;
  /** That of the nearest class that is a module. Only a module has one. */
  readonly strategy: CachingStrategy | undefined;
  readonly forwards: readonly Forward[];
  /** Every field at its index, also those that a subclass replaced, which `super.x` still reaches. */
  readonly fields: Field[];
  /** The named parameters, if the class has a constructor of its own. */
  parameters: readonly Field[] | undefined;
  fieldsByName: Map<string, Field> | undefined;
  hasAwaited: boolean;
  /** Whether it has a provider or a `@cached` getter. */
  builds: boolean;
}

/** By prototype. They are kept beside the classes, so that nothing that walks an object finds them. */
export const definitions = shared("definitions", new WeakMap<object, Definition>());

/** The latest few classes of each name, among which a worker finds the class of a shared instance. */
export const definitionsByName = shared("definitionsByName", new Map<string, WeakRef<Definition>[]>());

export function createDefinition(
  prototype: Instance,
  name: string,
  options: ClassOptions,
  parent?: Definition,
): Definition {
  return {
    prototype,
    name,
    options,
    parent,
    strategy: options.strategy ?? parent?.strategy,
    forwards: (parent?.forwards ?? []).concat(options.forwards ?? []),
    fields: parent ? [...parent.fields] : [],
    parameters: undefined,
    fieldsByName: undefined,
    hasAwaited: !!parent?.hasAwaited,
    builds: !!parent?.builds,
  };
}

/** The definition of an instance or a prototype. Any other value has none. */
export function definitionOf(value: unknown): Definition | undefined {
  return isObject(value) ? (definitions.get(value) ?? definitionOf(Object.getPrototypeOf(value))) : undefined;
}

/** The last field of that name, which is the one of the nearest class. */
export function fieldNamed(definition: Definition, name: string): Field | undefined {
  return (definition.fieldsByName ??= new Map(definition.fields.map((field) => [field.name, field]))).get(
    name,
  );
}

/** The name of an object's class as it was written, where that is known. */
export function nameOf(self: object): string {
  const prototype = Object.getPrototypeOf(self) as object | null;
  return definitions.get(prototype!)?.name ?? (prototype?.constructor?.name || "object");
}

/** What errors and events call a member of an object, as in `App.db`. */
export function memberName(self: object, name: string): string {
  return `${nameOf(self)}.${name}`;
}
