import type * as t from "@babel/types";
import {
  type Annotation,
  type Decorator,
  decoratorOf,
  lookupMarkerOf,
  markerOf,
  takesPart,
  targetsOf,
} from "../model.js";
import { unwrap, walk } from "../syntax.js";
import { classOf } from "./accessors.js";
import * as b from "./build.js";
import { builder } from "./construction.js";
import type { Output } from "./output.js";
import { hasBuilder, isPath, mayBeAwaited, type Plan, type Wired } from "./plan.js";

/** `static [di.key] = di.define(this, name, builder, { … })`, which tells the runtime what the class was. */
export function description(plan: Plan, output: Output): (t.ClassProperty | t.ClassMethod)[] {
  const { type, wired, strategy, forwards } = plan;
  const early: t.Expression[] = [];
  // A static field has a `this` of its own, but a method's key is evaluated where the decorator was.
  const argumentOf = (decorator: Decorator | undefined): t.Expression | undefined => {
    const call = decorator && unwrap(decorator.node.expression);
    const argument =
      call?.type === "CallExpression" ? (call.arguments[0] as t.Expression | undefined) : undefined;
    if (!argument || !dependsOnPlace(argument)) return argument;
    const variable = output.variable(type.statement, [type.name, "argument"]);
    early.push(b.assign(b.name(variable), argument));
    return b.name(variable);
  };

  const module = decoratorOf(type, "module");
  const fields = [...wired.values()];
  const mayOwn = module !== undefined || fields.some(({ member }) => member.role === "cached");
  // `constructor(...args)` is how a mixin inherits a constructor.
  const isOwn = takesPart(type) && !type.parameters?.[0]?.isRest;
  // An empty list only hides a superclass's.
  const parameters =
    isOwn && (type.isDerived || type.parameters?.some(({ name }) => name !== undefined))
      ? type.parameters
      : undefined;
  const spec = b.object({
    strategy: strategy === undefined ? argumentOf(module) : b.string(strategy),
    passive: flag(!takesPart(type)),
    forwards: listOf(forwards.map(({ base, prefix }) => b.strings([base, prefix]))),
    parameters:
      parameters &&
      b.literal(
        parameters.flatMap(({ name, isOptional, annotation }) =>
          name === undefined ? [] : [b.entry(name, b.object(dependency(isOptional, annotation, output)))],
        ),
      ),
    fields:
      fields.length > 0
        ? b.literal(
            fields.map((field) =>
              describeField(field, argumentOf(decoratorOf(field.member, "cached")), output),
            ),
          )
        : undefined,
    uses: listOf(mayOwn ? type.uses.map(([user, used]) => b.array([b.string(user), b.strings(used)])) : []),
    privateNames: listOf(
      type.members
        .filter(({ isPrivate, isStatic }) => isPrivate && !isStatic)
        .map(({ name }) => b.string(name!)),
    ),
  });
  const args = [b.self(), b.string(type.name), hasBuilder(type) ? builder(type, output) : b.nothing()];
  const call = output.call("define", spec.properties.length > 0 ? [...args, spec] : args);
  const definition = b.field(output.runtime("key"), call, true);
  if (early.length === 0) return [definition];
  return [b.method(b.sequence([...early, output.runtime("key")]), b.block([]), true), definition];
}

function describeField(
  { member, name, symbol }: Wired,
  options: t.Expression | undefined,
  output: Output,
): t.ObjectProperty | t.SpreadElement {
  const { role, annotation } = member;
  const flags = b.object({
    slot: symbol && role !== "cached" ? b.name(symbol) : undefined,
    transient: flag(markerOf(annotation, "Transient")),
    local: flag(markerOf(annotation, "Local")),
  }).properties;
  const withFlags = (...parts: t.ObjectExpression["properties"]): t.ObjectProperty =>
    b.entry(name, b.literal([...parts, ...flags]));
  if (role === "injected")
    return withFlags(...b.object(dependency(member.isOptional, annotation, output)).properties);
  if (role === "cached") {
    const made = output.call(mayBeAwaited(member) ? "awaited" : "cached", [
      b.name(symbol!),
      ...(options ? [options] : []),
    ]);
    return flags.length > 0 ? withFlags(b.spread(made)) : b.entry(name, made);
  }
  const classes = targetsOf(member).map((target) => b.arrow([], classOf(target, output)));
  if (annotation!.target!.kind === "list")
    return b.spread(
      output.call("list", [
        b.string(name),
        b.array(classes),
        ...(flags.length > 0 ? [b.literal(flags)] : []),
      ]),
    );
  return flags.length > 0 ? withFlags(b.entry("builds", classes[0]!)) : b.entry(name, classes[0]!);
}

function dependency(
  isOptional: boolean,
  annotation: Annotation | undefined,
  output: Output,
): Record<string, t.Expression | undefined> {
  const exact = annotation?.lookupName;
  return {
    optional: flag(isOptional),
    lookup: lookupMarkerOf(annotation) && (exact?.kind === "string" ? b.string(exact.value) : b.truth()),
    path: isPath(annotation) ? output.runtime("path") : undefined,
  };
}

const flag = (isSet: unknown): t.Expression | undefined => (isSet ? b.truth() : undefined);

function listOf(elements: t.Expression[]): t.Expression | undefined {
  return elements.length > 0 ? b.array(elements) : undefined;
}

function dependsOnPlace(expression: t.Expression): boolean {
  let depends = false;
  walk(expression, (node) => {
    depends ||=
      ["AwaitExpression", "MetaProperty", "Super", "ThisExpression", "YieldExpression"].includes(node.type) ||
      (node.type === "Identifier" && node.name === "arguments");
  });
  return depends;
}
