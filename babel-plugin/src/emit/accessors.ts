import type * as t from "@babel/types";
import { type Forward, markerOf, takesPart, type Target } from "../model.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import { canInline, inlineKeysOf, type Plan, type Wired } from "./plan.js";

// A getter is its usual case, inlined so that it has call sites of its own, and then
// `di.read(this, slot)`, which covers every other case.

export function getterBody(field: Wired, plan: Plan, output: Output): t.Statement[] {
  const { role } = field.member;
  if (role === "provider") return [...built(field, plan, output), heldOrRead(field, output)];
  if (role === "cached") return [heldOrRead(field, output)];
  const routes = routesOf(field, plan);
  return routes.length > 0
    ? forwarded(field, routes, plan, output)
    : [...fromOwner(field, output), heldOrRead(field, output)];
}

const read = ({ slot }: Wired, output: Output): t.Expression => output.call("read", [b.self(), b.name(slot)]);
const heldOrRead = (field: Wired, output: Output): t.Statement =>
  b.give(b.logical(slotOf(field), "??", read(field, output)));

export function setterBody({ slot }: Wired, output: Output): t.Statement[] {
  return [b.run(output.call("assign", [b.self(), b.name(slot), b.name("value")]))];
}

const slotOf = ({ slot }: Pick<Wired, "slot">): t.Expression => b.index(b.self(), b.name(slot));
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
    [b.give(b.assign(slotOf(field), b.name(value)))],
    null,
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
  // A builder that asks for arguments gives way when it is deep.
  if (known?.isInert && !known.parameters?.some(({ name }) => name !== undefined)) return direct(false);
  const general = output.call("construct", [b.self(), b.name(slot), classOf(target, output)]);
  return known && !known.isInert ? general : b.logical(direct(!known), "??", general);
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
    b.block(questions),
  );
  return [b.when(isEmpty(field, output), b.block([b.declare("const", "store", store), climb]))];
}

function routesOf({ name, member }: Wired, { forwards }: Plan): Forward[] {
  if (markerOf(member.annotation, "Lookup")) return [];
  return forwards.filter(({ base, prefix }) => base !== name && prefix !== name && name.startsWith(prefix));
}

/** The bases come before the slot, which may hold an owner's answer from when they lacked the name. */
function forwarded(field: Wired, routes: readonly Forward[], plan: Plan, output: Output): t.Statement[] {
  const body: t.Statement[] = [];
  for (const [index, route] of routes.entries()) {
    const key = field.name.slice(route.prefix.length);
    const source = quietRead(route.base, plan);
    if (!source || !canInline(key)) return [...body, b.give(read(field, output))];
    const base = index === 0 ? "base" : `base${index + 1}`;
    const value = output.call("member", [b.name(base), b.string(key), b.member(b.name(base), key)]);
    body.push(
      b.declare("const", base, source),
      b.when(b.not(output.call("isObject", [b.name(base)])), b.give(read(field, output))),
      b.when(
        b.binary(b.string(key), "in", b.name(base)),
        b.give(b.conditional(isEmpty(field, output), value, read(field, output))),
      ),
    );
  }
  return [...body, heldOrRead(field, output)];
}

/** A read of a member that builds nothing and cannot throw, where the class has such a member. */
function quietRead(name: string, { type, slots }: Plan): t.Expression | undefined {
  const slot = slots.get(name);
  if (slot !== undefined) return slotOf({ slot });
  const isData =
    type.properties.includes(name) ||
    type.members.some(
      (member) => member.name === name && member.kind === "field" && !member.isStatic && !member.isAbstract,
    );
  return isData ? b.member(b.self(), name) : undefined;
}
