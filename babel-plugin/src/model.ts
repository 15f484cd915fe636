import type * as t from "@babel/types";

/** Counted from 1. Columns are UTF-16 code units. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

export const DECORATORS = ["module", "component", "lawOfDemeter", "cached"] as const;
export const MARKERS = ["Lookup", "Make", "Transient", "Local", "Current", "Eager"] as const;
export const STRATEGIES = ["DISABLED", "NOT_THREAD_SAFE", "THREAD_SAFE"] as const;

export type DecoratorName = (typeof DECORATORS)[number];
export type MarkerName = (typeof MARKERS)[number];

/** A decorator's argument, as far as it can be known without running it. */
export type Argument = { readonly place: Place } & (
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "strategy"; readonly name: string }
  | { readonly kind: "object"; readonly entries: readonly Entry[] }
  | { readonly kind: "spread" | "other" }
);

export interface Entry {
  /** None for a spread or a computed key. */
  readonly key: string | undefined;
  /** None unless the value is a string literal. */
  readonly value: string | undefined;
}

/** One of our decorators. */
export interface Decorator {
  readonly name: DecoratorName;
  readonly place: Place;
  readonly args: readonly Argument[];
  readonly node: t.Decorator;
}

export interface Marker {
  readonly name: MarkerName;
  readonly place: Place;
  readonly arity: number;
}

/** A file that generated code must import for its value. */
export interface Source {
  readonly specifier: string;
  readonly isRequired: boolean;
  /** The top-level statement that imports it now; none for `import("./x").X`. */
  readonly statement: number | undefined;
}

/** The class that a provider builds. */
export type Target =
  /** `path` names it from where the field stands. `index` is set if the file's model has it. */
  | { readonly kind: "local"; readonly path: readonly string[]; readonly index: number | undefined }
  | { readonly kind: "imported"; readonly source: Source; readonly path: readonly string[] }
  /** `Make<Type[], [First, Second]>` */
  | { readonly kind: "list"; readonly elements: readonly Target[] }
  /** A nearer variable has the class's name. */
  | { readonly kind: "shadowed"; readonly name: string }
  /** `Make` was given something that has no value. */
  | { readonly kind: "typeOnly"; readonly place: Place };

export interface Annotation {
  readonly includesUndefined: boolean;
  /** The markers that wrap the whole type, outermost first. */
  readonly markers: readonly Marker[];
  /** Markers inside another type, where they mean nothing. */
  readonly strays: readonly Marker[];
  /** The second argument of `Lookup` or `Current`. */
  readonly lookupName: Argument | undefined;
  readonly target: Target | undefined;
}

export type Role = "provider" | "injected" | "cached" | "plain";

export interface Member {
  /** Its position in the class body. */
  readonly index: number;
  readonly kind: "field" | "getter" | "setter" | "method";
  /** With `#` if it is private; none if it is computed or a number. */
  readonly name: string | undefined;
  readonly place: Place;
  readonly role: Role;
  readonly isStatic: boolean;
  readonly isAbstract: boolean;
  readonly isPrivate: boolean;
  readonly isDeclared: boolean;
  readonly isOptional: boolean;
  /** An instance field that has no initializer and no foreign decorator. */
  readonly isEmpty: boolean;
  readonly isAssigned: boolean;
  /** The constructor or an initializer of its class may read it. */
  readonly isReadEarly: boolean;
  readonly decorators: readonly Decorator[];
  readonly annotation: Annotation | undefined;
  /** Only a `@cached` getter has it. */
  readonly ownership: Ownership | undefined;
}

/** What the code of a `@cached` getter shows about where its value comes from. */
export interface Ownership {
  /** Its body only returns a chain of property reads that starts at `this`. */
  readonly isAlias: boolean;
  /** Otherwise, the properties that it reads from other objects, itself or through the methods of its class. */
  readonly properties: readonly string[];
}

export interface Parameter {
  /** None for a pattern, a rest parameter, or one with a default: those are left alone. */
  readonly name: string | undefined;
  readonly isRest: boolean;
  readonly isRequired: boolean;
  readonly isOptional: boolean;
  readonly annotation: Annotation | undefined;
}

export interface Class {
  readonly node: t.Class;
  readonly name: string;
  readonly place: Place;
  /** The top-level statement that contains it. */
  readonly statement: number;
  readonly isAbstract: boolean;
  readonly isDerived: boolean;
  /** The superclass, if the file's model has it. */
  readonly superclass: number | undefined;
  readonly decorators: readonly Decorator[];
  /** Another library's decorator is on the class or on a parameter of its constructor. */
  readonly hasForeignDecorator: boolean;
  /** Our decorators on the parameters of its constructor and methods. */
  readonly parameterDecorators: readonly Decorator[];
  readonly members: readonly Member[];
  /** None if it has no constructor of its own. */
  readonly parameters: readonly Parameter[] | undefined;
  /** The names that its code gives a value, parameter properties included. */
  readonly assigned: ReadonlySet<string>;
  /** The names of its parameter properties. */
  readonly properties: readonly string[];
  /** For each member, the members that its code reads; `*` if it passes `this` to other code. */
  readonly uses: readonly (readonly [string, readonly string[]])[];
}

export interface File {
  readonly classes: readonly Class[];
}

export interface Forward {
  readonly base: string;
  readonly prefix: string;
}

export function decoratorOf(owner: Pick<Class, "decorators">, name: DecoratorName): Decorator | undefined {
  return owner.decorators.find((decorator) => decorator.name === name);
}

export function takesPart(type: Pick<Class, "decorators">): boolean {
  return type.decorators.some(({ name }) => name !== "cached");
}

export function markerOf(annotation: Annotation | undefined, name: MarkerName): Marker | undefined {
  return annotation?.markers.find((marker) => marker.name === name);
}

/** The `Lookup` or `Current` marker, if there is one. Such a field is never built or forwarded. */
export function lookupMarkerOf(annotation: Annotation | undefined): Marker | undefined {
  return annotation?.markers.find(isLookup);
}

export function isLookup({ name }: Pick<Marker, "name">): boolean {
  return name === "Lookup" || name === "Current";
}

/** The classes that a member builds: one for a provider, any number for a list. */
export function targetsOf({ role, annotation }: Member): readonly Target[] {
  const target = role === "provider" ? annotation?.target : undefined;
  return target?.kind === "list" ? target.elements : target ? [target] : [];
}

/** What a `@lawOfDemeter` says, unless its base is no string. */
export function forwardOf({ name, args: [base, options] }: Decorator): Forward | undefined {
  if (name !== "lawOfDemeter" || base?.kind !== "string") return undefined;
  const prefix = options?.kind === "object" ? options.entries.at(-1)?.value : undefined;
  return { base: base.value, prefix: prefix ?? "_" };
}

/** A class and its superclasses, as far as this file has them. */
export function lineageOf(file: File, type: Class): Class[] {
  const lineage = new Set([type]);
  for (const { superclass } of lineage) {
    if (superclass !== undefined) lineage.add(file.classes[superclass]!);
  }
  return [...lineage];
}
