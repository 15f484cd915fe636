import type * as t from "@babel/types";
import { type Annotation, type Decorator, decoratorOf, markerOf, takesPart } from "../model.js";
import { unwrap, walk } from "../syntax.js";
import { classOf } from "./accessors.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import type { Plan, Wired } from "./plan.js";

/** `static [di.self] = di.define(this, { … })`, which tells the runtime what the class was. */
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
  const mayOwn = module !== undefined || wired.some(({ body }) => body !== undefined);
  // `constructor(...args)` is how a mixin inherits a constructor.
  const parameters = takesPart(type) && !type.parameters?.[0]?.isRest ? type.parameters : undefined;
  const spec = b.object({
    name: b.string(type.name),
    strategy: strategy === undefined ? argumentOf(module) : b.string(strategy),
    forwards: listOf(forwards.map(({ base, prefix }) => b.strings([base, prefix]))),
    parameters:
      parameters &&
      b.array(
        parameters.flatMap(({ name, isOptional, annotation }) =>
          name === undefined
            ? []
            : [b.object({ name: b.string(name), ...dependency(isOptional, annotation) })],
        ),
      ),
    fields: listOf(
      wired.map((field) => describeField(field, argumentOf(decoratorOf(field.member, "cached")), output)),
    ),
    uses: listOf(mayOwn ? type.uses.map(([user, used]) => b.array([b.string(user), b.strings(used)])) : []),
    privateNames: listOf(
      type.members
        .filter(({ isPrivate, isStatic }) => isPrivate && !isStatic)
        .map(({ name }) => b.string(name!)),
    ),
  });
  const definition = b.field(output.runtime("self"), output.call("define", [b.self(), spec]), true);
  if (early.length === 0) return [definition];
  return [b.method(b.sequence([...early, output.runtime("self")]), [], b.block([]), true), definition];
}

function describeField(
  { member, name, slot, body }: Wired,
  options: t.Expression | undefined,
  output: Output,
): t.Expression {
  const { role, annotation } = member;
  const flag = (isSet: unknown): t.Expression | undefined => (isSet ? b.truth() : undefined);
  return b.object({
    name: b.string(name),
    slot: b.name(slot),
    builds: role === "provider" ? b.arrow([], classOf(annotation!.target!, output)) : undefined,
    factory:
      body === undefined
        ? undefined
        : output.call("factory", options ? [b.name(body), options] : [b.name(body)]),
    ...(role === "injected" && dependency(member.isOptional, annotation)),
    transient: flag(markerOf(annotation, "Transient")),
    local: flag(markerOf(annotation, "Local")),
  });
}

function dependency(
  isOptional: boolean,
  annotation: Annotation | undefined,
): Record<string, t.Expression | undefined> {
  const exact = annotation?.lookupName;
  return {
    optional: isOptional ? b.truth() : undefined,
    lookup: markerOf(annotation, "Lookup") && (exact?.kind === "string" ? b.string(exact.value) : b.truth()),
  };
}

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
