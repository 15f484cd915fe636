import type * as t from "@babel/types";
import { type Class, type Decorator, decoratorOf, forwardOf, type Parameter, takesPart } from "../model.js";
import { type FieldNode, unwrap, walk } from "../syntax.js";
import * as b from "./build.js";
import { describeField, describeParameters } from "./fields.js";
import { locate } from "./locate.js";
import type { Output } from "./output.js";
import { type Plan, strategyOf } from "./plan.js";

/** `static #fields = di.define(() => this, name, fields, parameters, options)`, which describes a class to the runtime. */
export function description({ type, fields, storage }: Plan, output: Output): t.ClassBody["body"] {
  const early: t.Expression[] = [];
  // A static field has a `this` of its own, but a method's key is evaluated where the decorator was.
  const argumentOf = (decorator: Decorator | undefined): t.Expression | undefined => {
    const call = decorator && unwrap(decorator.node.expression);
    const argument =
      call?.type === "CallExpression" ? (call.arguments[0] as t.Expression | undefined) : undefined;
    if (!argument || !dependsOnPlace(argument)) return argument;
    const variable = output.variable(type.statement, [type.name, "argument"]);
    early.push(b.assign(variable, argument));
    return b.name(variable);
  };

  const known = strategyOf(type);
  const strategy = known === undefined ? argumentOf(decoratorOf(type, "module")) : b.string(known);
  const entries = fields.map((field) => {
    const described = describeField(field, argumentOf(decoratorOf(field.member, "cached")), output);
    const { key } = type.node.body.body[field.member.index] as FieldNode;
    return locate(b.entry(field.name, described), key);
  });
  const own = ownParametersOf(type);
  const parameters = own && describeParameters(own, output);
  const options = optionsOf(type, strategy, output);
  const rest =
    options.properties.length > 0 ? [parameters ?? b.nullLiteral(), options] : parameters ? [parameters] : [];
  const call = b.pure(
    output.call("define", [subjectOf(type), b.string(type.name), b.literal(entries), ...rest]),
  );

  // Minifiers drop a private field that nothing reads, so only a class whose getters read it gets one.
  const definition =
    storage?.kind === "private"
      ? b.privateField(output.fieldsName, call, true)
      : b.field(output.runtime("key"), storage ? b.assign(storage.name, call) : call, true);
  if (early.length === 0) return [definition];
  return [b.method(b.sequence([...early, output.runtime("key")]), b.block([]), true), definition];
}

/**
 * The first argument of `define`. It is a function, because Rollup never drops a class that names itself in a static
 * field, nor Rolldown one that has `this` there. Under a legacy decorator, tsc may turn `this` into `undefined`.
 */
function subjectOf({ node: { id }, hasForeignDecorator }: Class): t.Expression {
  return b.arrow([], hasForeignDecorator && id ? b.name(id.name) : b.self());
}

/** None if the class is built with the parameters of its superclass, or with no arguments. */
function ownParametersOf(type: Class): readonly Parameter[] | undefined {
  const { parameters, isDerived } = type;
  // `constructor(...args)` is how a mixin inherits a constructor.
  if (!takesPart(type) || parameters?.[0]?.isRest) return undefined;
  // A list without names matters only because it hides a superclass's.
  return isDerived || parameters?.some(({ name }) => name !== undefined) ? parameters : undefined;
}

function optionsOf(type: Class, strategy: t.Expression | undefined, output: Output): t.ObjectExpression {
  const forwards = type.decorators.flatMap((decorator) => forwardOf(decorator) ?? []).toReversed();
  // Only disposal needs `uses`, and it finalizes only what modules and `@cached` getters have built.
  const builds = strategy !== undefined || type.members.some(({ role }) => role === "cached");
  const uses = builds ? type.uses.map(([user, used]) => b.entry(user, b.array(used.map(b.string)))) : [];
  const privateMembers = type.members.filter(({ isPrivate, isStatic }) => isPrivate && !isStatic);
  return b.object({
    strategy,
    passive: b.flag(!takesPart(type)),
    forwards: b.nonEmptyArray(
      forwards.map(({ base, prefix }) =>
        output.call("forward", [
          b.string(base),
          b.string(prefix),
          b.arrow(["self"], b.member(b.name("self"), base)),
        ]),
      ),
    ),
    uses: uses.length > 0 ? b.literal(uses) : undefined,
    privateNames: b.nonEmptyArray(privateMembers.map(({ name }) => b.string(name!))),
  });
}

/** Whether an expression would mean something else inside a static field. */
function dependsOnPlace(expression: t.Expression): boolean {
  let depends = false;
  walk(expression, (node) => {
    depends ||=
      ["AwaitExpression", "MetaProperty", "Super", "ThisExpression", "YieldExpression"].includes(node.type) ||
      (node.type === "Identifier" && node.name === "arguments");
  });
  return depends;
}
