import type * as t from "@babel/types";
import { type Class, type Parameter } from "../model.js";
import { constructorOf } from "../syntax.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import { hasState, inlineKeysOf, mayBeAwaited, type Plan } from "./plan.js";

/** The field that gives an instance its state, before any other is initialized. */
export function stateField({ type, wired }: Plan, output: Output): t.ClassProperty | t.ClassPrivateProperty {
  const fields = [...wired.values()];
  const guarded = (state: t.Expression): t.Expression =>
    fields.some(({ member }) => mayBeAwaited(member)) ? output.call("unstarted", [state]) : state;
  if (type.isDerived) {
    // Not `[di.key]`: SWC resets a class's fields before it runs their initializers, which would lose the superclass's state.
    const open = fields.filter(({ member }) => member.role !== "cached").map(({ name }) => name);
    return b.privateField(output.privateName, guarded(output.call("extend", [b.self(), b.strings(open)])));
  }
  const slots = fields.map(({ name, symbol }) =>
    symbol ? b.computedEntry(b.name(symbol), b.nothing()) : b.entry(name, b.nothing()),
  );
  return b.field(output.runtime("key"), guarded(output.call("state", [b.self(), b.literal(slots)])));
}

/** `constructor(db)` becomes `constructor(db = di.argument(new.target, "db"))`. */
export function fillParameters(type: Class, output: Output): void {
  const constructor = constructorOf(type.node);
  if (!constructor) return;
  // Not allowed beside defaults, and a class is strict anyway.
  constructor.body.directives = constructor.body.directives.filter(
    ({ value }) => value.value !== "use strict",
  );
  const fill = (node: t.Identifier, index: number): t.AssignmentPattern => {
    node.optional = null;
    // A marker that stayed would be refused if the output were compiled again.
    if (type.parameters?.[index]?.annotation?.markers.length) node.typeAnnotation = null;
    const right = output.call("argument", [b.newTarget(), b.string(node.name)]);
    const { decorators = null, loc = null } = node;
    node.decorators = null;
    return { type: "AssignmentPattern", left: node, right, decorators, loc };
  };
  constructor.params = constructor.params.map((node, index) => {
    if (node.type === "TSParameterProperty" && node.parameter.type === "Identifier")
      node.parameter = fill(node.parameter, index);
    return node.type === "Identifier" ? fill(node, index) : node;
  });
}

/** `(owner) => new this(…)`, the short way to build an inert class for the module that has the state `owner`. */
export function builder(type: Class, output: Output): t.Expression {
  const parameters = type.parameters ?? [];
  const filled = parameters.slice(0, parameters.findLastIndex(({ name }) => name !== undefined) + 1);
  const instance = b.construct(
    b.self(),
    filled.map((parameter) => argumentFor(parameter, output)),
  );
  if (!hasState(type)) return b.arrow(filled.length > 0 ? ["owner"] : [], instance);
  return b.arrow(["owner"], output.call("own", [b.name("owner"), b.index(instance, output.runtime("key"))]));
}

function argumentFor({ name, annotation }: Parameter, output: Output): t.Expression {
  if (name === undefined) return output.undefined();
  const call = (callee: string, ...args: t.Expression[]): t.Expression =>
    output.call(callee, [b.name("owner"), ...args]);
  const isIn = (key: string, source: string): t.Expression => b.binary(b.string(key), "in", call(source));
  const general = call("fill", b.self(), b.string(name));
  const keys = inlineKeysOf(name, annotation);
  const key = keys.at(-1);
  if (key === undefined) return general;
  const usual = call("pass", b.self(), b.string(name), b.member(call("from", isIn(key, "self")), key));
  return keys.length > 1
    ? b.conditional(b.logical(isIn(keys[0]!, "self"), "||", isIn(keys[0]!, "owner")), general, usual)
    : usual;
}
