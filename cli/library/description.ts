import type * as t from "@babel/types";

/** An open field or a constructor parameter. */
export interface Asker {
  readonly name: string;
  readonly isOptional: boolean;
  /** Set by `Lookup` and `Current`; a string is the one name to ask for. */
  readonly lookup: boolean | string;
}

export interface Field extends Asker {
  readonly role: "provider" | "injected" | "cached";
  /** For each class that it builds, the name under which its file knows it; none if another package has it. */
  readonly builds: readonly (string | undefined)[];
  readonly isList: boolean;
  readonly isAwaited: boolean;
  readonly isTransient: boolean;
  readonly isLocal: boolean;
  readonly isEager: boolean;
  readonly isCurrent: boolean;
}

/** The name of the class that `() => Class` returns; none if another package has that class. */
export type ClassIn = (arrow: t.Node | undefined) => string | undefined;

/** What generated code tells the runtime about a class, whichever version of the plugins wrote it. */
export interface Definition {
  /** As it was written, which minifiers leave alone. */
  readonly name: string;
  readonly takesPart: boolean;
  readonly isModule: boolean;
  /** None if it is known only at run time. */
  readonly strategy: string | undefined;
  /** `[base, prefix]` of each `@lawOfDemeter`, from the one nearest the class outwards. */
  readonly forwards: readonly (readonly [string, string])[];
  /** None if it has no constructor of its own, or does not take part. */
  readonly parameters: readonly Asker[] | undefined;
  readonly fields: readonly Field[];
}

/** A definition where it stands. */
export interface Description extends Definition {
  readonly file: string;
  /** The names under which its file knows the class. */
  readonly bindings: readonly string[];
  /** Also if that cannot be told. */
  readonly isDerived: boolean;
}

/** A package's ESM and CommonJS builds describe each class twice, and give it one key. */
export function keyOfDescription({ name, isModule, forwards, parameters, fields }: Description): string {
  return JSON.stringify([
    name,
    isModule,
    forwards,
    parameters,
    fields.map((field) => [field.name, field.role]),
  ]);
}
