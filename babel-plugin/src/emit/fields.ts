import type * as t from "@babel/types";
import {
  type Annotation,
  lookupMarkerOf,
  markerOf,
  type Parameter,
  type Target,
  targetsOf,
} from "../model.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import { type Field, mayBeAwaited } from "./plan.js";

// The calls that describe one field or one constructor parameter to the runtime.

type Flags = Record<string, t.Expression | undefined>;

/** `options` is the argument of the field's `@cached`. */
export function describeField(
  { member, name, symbol }: Field,
  options: t.Expression | undefined,
  output: Output,
): t.Expression {
  const { role, annotation, ownership } = member;
  const flags = {
    transient: b.flag(markerOf(annotation, "Transient")),
    local: b.flag(markerOf(annotation, "Local")),
    eager: b.flag(markerOf(annotation, "Eager")),
  };
  if (role === "injected") {
    const early = b.flag(member.isReadEarly);
    const dependency = describeDependency(name, member.isOptional, annotation, { early, ...flags }, output);
    return markerOf(annotation, "Current") ? output.call("current", [dependency]) : dependency;
  }
  if (role === "cached") {
    const { isAlias, properties } = ownership!;
    const all = { ...flags, alias: b.flag(isAlias), properties: b.nonEmptyArray(properties.map(b.string)) };
    const rest = options ? [b.object(all), options] : argumentsFor(all);
    return output.call(mayBeAwaited(member) ? "awaited" : "cached", [b.name(symbol!), ...rest]);
  }
  const classes = targetsOf(member).map((target) => b.arrow([], classOf(target, output)));
  return annotation!.target!.kind === "list"
    ? output.call("list", [b.array(classes), ...argumentsFor(flags)])
    : output.call("provide", [...classes, ...argumentsFor(flags)]);
}

/** The named parameters. One that does not directly follow the named one before it states its position. */
export function describeParameters(parameters: readonly Parameter[], output: Output): t.Expression {
  return b.literal(
    parameters.flatMap(({ name, isOptional, annotation }, index) => {
      if (name === undefined) return [];
      const followsGap = index > 0 && parameters[index - 1]!.name === undefined;
      const flags = { position: followsGap ? b.number(index) : undefined };
      return [b.entry(name, describeDependency(name, isOptional, annotation, flags, output))];
    }),
  );
}

function describeDependency(
  name: string,
  isOptional: boolean,
  annotation: Annotation | undefined,
  flags: Flags,
  output: Output,
): t.Expression {
  const exact = annotation?.lookupName?.kind === "string" ? annotation.lookupName.value : undefined;
  const optional = b.flag(isOptional);
  if (exact?.includes("."))
    return output.call("path", [b.string(exact), ...argumentsFor({ optional, ...flags })]);
  const lookup = exact === undefined ? b.flag(lookupMarkerOf(annotation)) : b.string(exact);
  const get = b.arrow(["owner"], b.member(b.name("owner"), exact ?? name.replace(/^_(?=.)/s, "")));
  return output.call("inject", [get, ...argumentsFor({ optional, lookup, ...flags })]);
}

/** The flags as a last argument, which is left out if none is set. */
function argumentsFor(flags: Flags): t.Expression[] {
  const object = b.object(flags);
  return object.properties.length > 0 ? [object] : [];
}

/** An expression for a provider's class, which is `undefined` if that turns out to be only a type. */
function classOf(target: Target, output: Output): t.Expression {
  if (target.kind !== "local" && target.kind !== "imported")
    throw new Error("A class that cannot be built passed validation.");
  const [root, ...path] =
    target.kind === "local" ? target.path : [output.exportsOf(target.source), ...target.path];
  const isSure = target.kind === "local" && target.index !== undefined;
  return path.reduce<t.Expression>(
    (parent, key, depth) => b.member(parent, key, depth > 0 && !isSure),
    b.name(root!),
  );
}
