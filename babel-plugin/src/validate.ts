import * as report from "./diagnostics.js";
import type { Diagnostic } from "./diagnostics.js";
import {
  type Annotation,
  type Argument,
  type Class,
  type Decorator,
  type DecoratorName,
  decoratorOf,
  type File,
  forwardOf,
  isLookup,
  lineageOf,
  type MarkerName,
  type Member,
  type Role,
  STRATEGIES,
  takesPart,
  targetsOf,
} from "./model.js";

type Rule = (type: Class, file: File) => Iterable<Diagnostic>;

const RULES: readonly Rule[] = [
  decoratorPlaces,
  duplicateDecorators,
  decoratorArguments,
  markers,
  emptyFields,
  targets,
];

/** Every mistake in a file, in source order. */
export function validate(file: File): Diagnostic[] {
  return file.classes
    .flatMap((type) => RULES.flatMap((rule) => [...rule(type, file)]))
    .toSorted((a, b) => a.place.line - b.place.line || a.place.column - b.place.column);
}

const labelOf = (type: Class, member: Member): string => `${type.name}.${member.name ?? "[computed]"}`;

function* decoratorPlaces(type: Class): Iterable<Diagnostic> {
  for (const { name, place } of type.decorators) {
    if (name === "cached") yield report.misplacedDecorator(place, name, "a class");
  }
  for (const { name, place } of type.parameterDecorators)
    yield report.misplacedDecorator(place, name, "a parameter");
  for (const member of type.members) {
    for (const { name, place } of member.decorators) {
      const found =
        name === "cached" && member.kind === "getter" ? uncacheable(type, member) : `a ${member.kind}`;
      if (found) yield report.misplacedDecorator(place, name, found);
    }
  }
}

function uncacheable(type: Class, getter: Member): string | undefined {
  if (getter.isStatic) return "a static getter";
  if (getter.isAbstract) return "an abstract getter";
  if (getter.name === undefined) return "a getter with a computed or numeric name";
  const hasSetter = type.members.some(
    ({ kind, name, isStatic }) => kind === "setter" && name === getter.name && !isStatic,
  );
  return hasSetter ? "a getter that has a setter" : undefined;
}

function* duplicateDecorators(type: Class): Iterable<Diagnostic> {
  yield* duplicatesAmong(type.decorators, type.name);
  for (const member of type.members) yield* duplicatesAmong(member.decorators, labelOf(type, member));
}

function* duplicatesAmong(decorators: readonly Decorator[], label: string): Iterable<Diagnostic> {
  for (const [index, decorator] of decorators.entries()) {
    if (decorators.slice(0, index).some((earlier) => isSame(earlier, decorator))) {
      yield report.duplicateDecorator(decorator.place, decorator.name, label);
    }
  }
}

function isSame(a: Decorator, b: Decorator): boolean {
  if (a.name !== "lawOfDemeter") return a.name === b.name;
  const [first, second] = [forwardOf(a), forwardOf(b)];
  return !!first && first.base === second?.base && first.prefix === second.prefix;
}

const MAX_ARGUMENTS: Record<DecoratorName, number> = { module: 1, component: 0, lawOfDemeter: 2, cached: 1 };

function* decoratorArguments(type: Class): Iterable<Diagnostic> {
  for (const { name, place, args } of [
    ...type.decorators,
    ...type.members.flatMap((member) => member.decorators),
  ]) {
    const [first, second] = args;
    const spread = args.find(({ kind }) => kind === "spread");
    const extra = args[MAX_ARGUMENTS[name]];
    if (spread) yield report.spreadArgument(spread.place, name);
    else if (extra) yield report.extraArgument(extra.place, name);
    else if (name === "module" && first && !mayBeStrategy(first)) yield report.unknownStrategy(first.place);
    else if (name === "cached" && first && !mayBeCachedOptions(first))
      yield report.invalidCachedOptions(first.place);
    else if (name === "lawOfDemeter") {
      if (!first || !isBase(first)) yield report.invalidBase(first?.place ?? place);
      if (second && !isPrefixOption(second)) yield report.invalidPrefix(second.place);
    }
  }
}

function mayBeStrategy(argument: Argument): boolean {
  if (argument.kind === "string") return STRATEGIES.some((name) => name.toLowerCase() === argument.value);
  if (argument.kind === "strategy") return STRATEGIES.some((name) => name === argument.name);
  return argument.kind === "other";
}

function mayBeCachedOptions(argument: Argument): boolean {
  if (argument.kind !== "object") return argument.kind === "other";
  return argument.entries.every(
    ({ key, value }) => ["awaited", "dispose", undefined].includes(key) && value === undefined,
  );
}

function isBase(argument: Argument): boolean {
  return argument.kind === "string" && argument.value !== "" && !argument.value.startsWith("#");
}

function isPrefixOption(argument: Argument): boolean {
  return (
    argument.kind === "object" &&
    argument.entries.every(({ key, value }) => key === "prefix" && value !== undefined)
  );
}

const ARITIES: Record<MarkerName, readonly number[]> = {
  Lookup: [1, 2],
  Make: [2],
  Transient: [1],
  Local: [1],
  Current: [1, 2],
  Eager: [1],
};

function allowedMarkers(role: Role, type: Class): readonly MarkerName[] {
  switch (role) {
    case "provider":
      return ["Make", "Transient", "Local", "Eager"];
    case "injected":
      return ["Lookup", "Current", "Local"];
    case "cached":
      return decoratorOf(type, "module") ? ["Local", "Eager"] : ["Local"];
    case "plain":
      return [];
  }
}

function* markers(type: Class): Iterable<Diagnostic> {
  for (const { annotation, role, isAbstract } of type.members) {
    if (annotation && !isAbstract) yield* markersIn(annotation, allowedMarkers(role, type));
  }
  for (const { annotation, name } of type.parameters ?? []) {
    if (annotation) yield* markersIn(annotation, takesPart(type) && name !== undefined ? ["Lookup"] : []);
  }
}

function* markersIn(annotation: Annotation, allowed: readonly MarkerName[]): Iterable<Diagnostic> {
  for (const { name, place } of annotation.strays) yield report.misplacedMarker(place, name);
  const malformed = [...malformedMarkers(annotation)];
  yield* malformed;
  // With a malformed marker the member's role is unknown, so a second error about its place could be wrong.
  if (malformed.length > 0) return;
  for (const { name, place } of annotation.markers) {
    if (!allowed.includes(name)) yield report.misplacedMarker(place, name);
  }
}

function* malformedMarkers({ markers: wrappers, lookupName }: Annotation): Iterable<Diagnostic> {
  for (const [index, { name, place, arity }] of wrappers.entries()) {
    const outer = wrappers.slice(0, index).find((other) => conflicts(name, other.name));
    if (!ARITIES[name].includes(arity)) yield report.markerArity(place, name);
    else if (outer) yield report.markerConflict(place, name, outer.name);
  }
  if (lookupName && lookupName.kind !== "string")
    yield report.invalidLookupName(lookupName.place, wrappers.find(isLookup)!.name);
}

function conflicts(a: MarkerName, b: MarkerName): boolean {
  const has = (name: MarkerName): boolean => a === name || b === name;
  return a === b || has("Current") || (has("Lookup") && !has("Local")) || (has("Eager") && has("Transient"));
}

function* emptyFields(type: Class): Iterable<Diagnostic> {
  if (!takesPart(type)) return;
  for (const member of type.members) {
    const { name, place } = member;
    if (!member.isEmpty || member.isAssigned || name === undefined) continue;
    if (member.isPrivate) yield report.privateOpenField(place, labelOf(type, member), name.slice(1));
    else if (!member.annotation) yield report.untypedField(place, labelOf(type, member));
  }
}

function* targets(type: Class, file: File): Iterable<Diagnostic> {
  for (const member of type.members) {
    const label = labelOf(type, member);
    for (const target of targetsOf(member)) {
      if (target.kind === "typeOnly") yield report.notAClass(target.place, label);
      if (target.kind === "shadowed") yield report.shadowedClass(member.place, label, target.name);
      if (target.kind !== "local" || target.index === undefined) continue;
      const problem = unbuildable(lineageOf(file, file.classes[target.index]!), member, label);
      if (problem) yield problem;
    }
  }
}

export function unbuildable(
  lineage: readonly Class[],
  { place }: Member,
  label: string,
): Diagnostic | undefined {
  const built = lineage[0]!;
  if (built.isAbstract) return report.abstractClass(place, label, built.name);

  const constructing = lineage.find(({ parameters }) => parameters);
  if (constructing?.parameters?.some(({ isRequired }) => isRequired) && !takesPart(constructing)) {
    return report.unfilledParameters(place, label, constructing.name);
  }

  // `declare` is also how a subclass narrows the type of a member that it inherits, perhaps from another file.
  const isFilled = (name: string): boolean =>
    lineage.some(
      (type) =>
        type.assigned.has(name) ||
        type.members.some(
          (member) =>
            member.name === name &&
            !member.isStatic &&
            !member.isAbstract &&
            (member.role !== "plain" || !member.isEmpty),
        ),
    );
  const isInSight = !lineage.at(-1)!.isDerived;
  const unfilled =
    takesPart(built) || !isInSight
      ? undefined
      : built.members.find(
          ({ isDeclared, isEmpty, name }) => isDeclared && isEmpty && name !== undefined && !isFilled(name),
        );
  return unfilled && report.unfilledField(place, label, built.name, unfilled.name!);
}
