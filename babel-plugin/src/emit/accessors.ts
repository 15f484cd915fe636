import type * as t from "@babel/types";
import { markerOf, takesPart, type Target } from "../model.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import { canInline, inlineKeysOf, type Plan, type Wired } from "./plan.js";

// A getter is its usual case, inlined so that it has call sites of its own, and then
// `return this[slot] ?? di.read(this, slot)`, which covers every other case.

export function getterBody(field: Wired, plan: Plan, output: Output): t.Statement[] {
  const { role } = field.member;
  const usual =
    role === "provider"
      ? built(field, plan, output)
      : role === "injected"
        ? injected(field, plan, output)
        : [];
  return [
    ...usual,
    b.give(b.logical(slotOf(field), "??", output.call("read", [b.self(), b.name(field.slot)]))),
  ];
}

export function setterBody({ slot }: Wired, output: Output): t.Statement[] {
  return [b.run(output.call("assign", [b.self(), b.name(slot), b.name("value")]))];
}

const slotOf = ({ slot }: Wired): t.Expression => b.index(b.self(), b.name(slot));
const isEmpty = (field: Wired, output: Output): t.Expression =>
  b.binary(slotOf(field), "===", output.undefined());

function built(field: Wired, { strategy }: Plan, output: Output): t.Statement[] {
  const { annotation } = field.member;
  const target = annotation!.target!;
  if (strategy === "disabled" || markerOf(annotation, "Transient")) {
    return [b.when(isEmpty(field, output), b.give(construction(field, target, output)))];
  }
  if (strategy === undefined) return [];
  const value = target.kind === "local" && target.path[0] === "value" ? "built" : "value";
  // The write fails on a frozen module.
  const store = b.attempt(
    b.give(b.assign(slotOf(field), b.name(value))),
    b.give(output.call("hold", [b.self(), b.name(field.slot), b.name(value)])),
  );
  return [
    b.when(
      isEmpty(field, output),
      b.block([b.declare("const", value, construction(field, target, output)), store]),
    ),
  ];
}

function construction({ slot }: Wired, target: Target, output: Output): t.Expression {
  const known =
    target.kind === "local" && target.index !== undefined ? output.file.classes[target.index] : undefined;
  if (known?.isInert && !takesPart(known)) return b.construct(classOf(target, output), []);
  const direct = (isUnsure: boolean): t.Expression =>
    b.call(
      b.index(classOf(target, output), output.runtime("build"), isUnsure),
      [b.self(), b.name(slot)],
      isUnsure,
    );
  if (known?.isInert) return direct(false);
  const general = output.call("construct", [b.self(), b.name(slot), classOf(target, output)]);
  return known ? general : b.logical(direct(true), "??", general);
}

/** An expression for a provider's class, which is `undefined` if that turns out to be only a type. */
export function classOf(target: Target, output: Output): t.Expression {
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

function injected(field: Wired, plan: Plan, output: Output): t.Statement[] {
  const { name } = field;
  const forward = markerOf(field.member.annotation, "Lookup")
    ? undefined
    : plan.forwards.find(({ base, prefix }) => base !== name && prefix !== name && name.startsWith(prefix));
  return forward
    ? forwarded(field, forward.base, name.slice(forward.prefix.length), plan, output)
    : fromOwner(field, output);
}

function fromOwner(field: Wired, output: Output): t.Statement[] {
  const keys = inlineKeysOf(field.name, field.member.annotation);
  if (keys.length === 0) return [];
  const ownerOf = (object: t.Expression): t.Expression => b.index(object, output.runtime("owner"));
  const store = b.arrow(
    ["self", "value"],
    b.assign(b.index(b.name("self"), b.name(field.slot)), b.name("value")),
  );
  const questions = keys.map((key) =>
    b.when(
      b.binary(b.string(key), "in", b.name("owner")),
      b.give(
        output.call("keep", [b.self(), b.name(field.slot), b.member(b.name("owner"), key), b.name("store")]),
      ),
    ),
  );
  const climb = b.loop(
    b.declare("let", "owner", ownerOf(b.self())),
    b.name("owner"),
    b.assign(b.name("owner"), ownerOf(b.name("owner"))),
    questions,
  );
  return [b.when(isEmpty(field, output), b.block([b.declare("const", "store", store), climb]))];
}

function forwarded(field: Wired, baseName: string, key: string, plan: Plan, output: Output): t.Statement[] {
  const base = quietRead(baseName, plan);
  if (!base || !canInline(key)) return [];
  const hasKey = b.logical(
    b.logical(isEmpty(field, output), "&&", output.call("isObject", [b.name("base")])),
    "&&",
    b.binary(b.string(key), "in", b.name("base")),
  );
  const value = output.call("member", [b.name("base"), b.string(key), b.member(b.name("base"), key)]);
  return [b.declare("const", "base", base), b.when(hasKey, b.give(value))];
}

/** A read of a member that builds nothing and cannot throw, where the class has such a member. */
function quietRead(name: string, { type, wired }: Plan): t.Expression | undefined {
  const field = wired.find((other) => other.name === name);
  if (field) return slotOf(field);
  const isData =
    type.properties.includes(name) ||
    type.members.some(
      (member) => member.name === name && member.kind === "field" && !member.isStatic && !member.isAbstract,
    );
  return isData ? b.member(b.self(), name) : undefined;
}
