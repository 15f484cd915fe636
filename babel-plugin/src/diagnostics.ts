import type { BabelFile } from "@babel/core";
import type { DecoratorName, MarkerName, Place } from "./model.js";

// Every code and message. The SWC plugin has the same list, and the fixtures compare the two.

export interface Diagnostic {
  readonly code: string;
  readonly place: Place;
  readonly message: string;
}

const START: Place = { line: 1, column: 1 };

const at = (place: Place, code: string, message: string): Diagnostic => ({ code, place, message });

export const unknownOption = (name: string): Diagnostic =>
  at(
    START,
    "INVALID_OPTION",
    `The plugin has no option "${name}". Remove it: the only option is importSources.`,
  );

export const invalidImportSources = (): Diagnostic =>
  at(
    START,
    "INVALID_OPTION",
    `importSources must be a list of import specifiers. Write it like ["./di.js"].`,
  );

export const duplicateDecorator = (place: Place, name: DecoratorName, label: string): Diagnostic =>
  at(place, "DUPLICATE_DECORATOR", `${label} has this @${name} twice. Remove one.`);

export const misplacedDecorator = (place: Place, name: DecoratorName, found: string): Diagnostic =>
  at(
    place,
    "MISPLACED_DECORATOR",
    name === "cached"
      ? `@cached cannot stand on ${found}. Put it on a named instance getter that has no setter.`
      : `@${name} cannot stand on ${found}. Put it on the class.`,
  );

const DECORATOR_USAGE: Record<DecoratorName, string> = {
  module: "@module or @module(CachingStrategy.NOT_THREAD_SAFE)",
  component: "@component",
  lawOfDemeter: `@lawOfDemeter("_config") or @lawOfDemeter("_config", { prefix: "_" })`,
  cached: "@cached or @cached({ awaited, dispose })",
};

const invalidArguments = (place: Place, name: DecoratorName, problem: string): Diagnostic =>
  at(place, "INVALID_ARGUMENTS", `@${name} ${problem}. Write ${DECORATOR_USAGE[name]}.`);

export const extraArgument = (place: Place, name: DecoratorName): Diagnostic =>
  invalidArguments(place, name, "has too many arguments");

export const spreadArgument = (place: Place, name: DecoratorName): Diagnostic =>
  invalidArguments(place, name, "cannot take a spread argument");

export const unknownStrategy = (place: Place): Diagnostic =>
  invalidArguments(place, "module", "needs a CachingStrategy: DISABLED, NOT_THREAD_SAFE or THREAD_SAFE");

export const invalidBase = (place: Place): Diagnostic =>
  invalidArguments(
    place,
    "lawOfDemeter",
    "needs the name of a member, not a #private one, as a string literal",
  );

export const invalidPrefix = (place: Place): Diagnostic =>
  invalidArguments(
    place,
    "lawOfDemeter",
    "has one option, prefix, which must be a string literal in an object literal",
  );

export const invalidCachedOptions = (place: Place): Diagnostic =>
  invalidArguments(place, "cached", "has two options: awaited, a boolean, and dispose, a function or false");

const MARKER_USAGE: Record<MarkerName, string> = {
  Lookup: `Lookup<Type> or Lookup<Type, "name">`,
  Make: "Make<Type, Class>",
  Transient: "Transient<Class>",
  Local: "Local<Type>",
  Current: `Current<Type> or Current<Type, "name">`,
  Eager: "Eager<Type>",
};

export const markerArity = (place: Place, name: MarkerName): Diagnostic =>
  at(place, "INVALID_MARKER", `${name} has the wrong number of type arguments. Write ${MARKER_USAGE[name]}.`);

export const invalidLookupName = (place: Place, name: MarkerName): Diagnostic =>
  at(place, "INVALID_MARKER", `The name in ${name} must be a string literal. Write ${MARKER_USAGE[name]}.`);

export const markerConflict = (place: Place, name: MarkerName, outer: MarkerName): Diagnostic =>
  at(place, "INVALID_MARKER", `${name} cannot stand inside ${outer}. Remove one of them.`);

const MARKER_PLACES: Record<MarkerName, string> = {
  Lookup:
    "an open field, or a constructor parameter without a default, of a @component, @lawOfDemeter or @module class",
  Make: "an open field of a @module class",
  Transient: "an open field of a @module class that names a class",
  Local: "an open field or a @cached getter",
  Current: "an open field of a @component, @lawOfDemeter or @module class",
  Eager: "an open field that names a class, or a @cached getter, of a @module class",
};

export const misplacedMarker = (place: Place, name: MarkerName): Diagnostic =>
  at(
    place,
    "MISPLACED_MARKER",
    `${name} has no effect here. Remove it, or wrap it around the whole type of ${MARKER_PLACES[name]}.`,
  );

export const privateOpenField = (place: Place, label: string, name: string): Diagnostic =>
  at(
    place,
    "PRIVATE_OPEN_FIELD",
    `Nothing assigns ${label}, and a #private field cannot be injected. Write "declare private ${name}" instead, or give it a value.`,
  );

export const untypedField = (place: Place, label: string): Diagnostic =>
  at(
    place,
    "UNTYPED_FIELD",
    `${label} has no type and no value, so it would stay undefined. Give it a type, in a TypeScript file, or a value.`,
  );

export const abstractClass = (place: Place, label: string, type: string): Diagnostic =>
  at(
    place,
    "ABSTRACT_CLASS",
    `${label} would build ${type}, which is abstract. Write Make<${type}, Subclass> to build a subclass, or Lookup<${type}> to take it from an owner.`,
  );

export const unfilledParameters = (place: Place, label: string, type: string): Diagnostic =>
  at(
    place,
    "NOT_A_COMPONENT",
    `${label} cannot be built: the constructor of ${type} has required parameters. Add @component to ${type}, or build it in a @cached getter.`,
  );

export const unfilledField = (place: Place, label: string, type: string, field: string): Diagnostic =>
  at(
    place,
    "NOT_A_COMPONENT",
    `${label} cannot be built: nothing assigns ${type}.${field}. Add @component to ${type}.`,
  );

export const notAClass = (place: Place, label: string): Diagnostic =>
  at(
    place,
    "NOT_A_CLASS",
    `${label} cannot be built: the second argument of Make is not a class. Name a class there, or list classes as in [First, Second], or write a @cached getter.`,
  );

export const shadowedClass = (place: Place, label: string, name: string): Diagnostic =>
  at(
    place,
    "SHADOWED_CLASS",
    `${label} cannot be built: a nearer variable named ${name} hides its class. Rename that variable.`,
  );

export const internalError = (detail: string): Diagnostic =>
  at(
    START,
    "INTERNAL",
    `This is a bug in reactor-di, not in your code. Please report it with this file. ${detail}`,
  );

/** One error for all of a file's diagnostics, each with its code frame. */
export function toError(diagnostics: readonly Diagnostic[], file: BabelFile): Error {
  const sections = diagnostics.map(({ code, place: { line, column }, message }) => {
    const loc = { start: { line, column: column - 1 }, end: { line, column: column - 1 } };
    // Babel counts a byte-order mark as a column; editors and SWC do not.
    const shown = line === 1 && column > 1 && file.code.startsWith("\uFEFF") ? column - 1 : column;
    const heading = `reactor-di ${code} at ${line}:${shown}: ${message}`;
    return file.hub.buildError({ loc } as never, heading, Error).message;
  });
  const { line, column } = diagnostics[0]!.place;
  return Object.assign(new SyntaxError(sections.join("\n\n")), { loc: { line, column: column - 1 } });
}
