import type * as t from "@babel/types";
import { type Forward, lookupMarkerOf, markerOf, takesPart, type Target } from "../model.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import { canInline, hasBuilder, inlineKeysOf, type Plan, type Wired } from "./plan.js";

// A getter is its usual case, inlined so that it has call sites of its own. Every other case ends in
// `di.read(state, slot)`, which applies all the rules.

export function getterBody(field: Wired, plan: Plan, output: Output): t.Statement[] {
  const { role, annotation } = field.member;
  const target = role === "provider" ? annotation!.target : undefined;
  const variable = target?.kind === "local" && target.path[0] === "state" ? "own" : "state";
  const getter = new Getter(field, plan, output, variable);
  const carried = b.index(b.self(), output.runtime("key"));
  const opening = b.declare("const", variable, output.call("stateOf", [carried, b.self()]));
  if (role !== "injected") return [opening, b.give(target ? getter.built(target) : getter.heldOrRead())];
  const routes = routesOf(field, plan);
  return [opening, ...(routes.length > 0 ? getter.forwarded(routes) : [b.give(getter.fromOwner())])];
}

/** Only a `#private` member needs one: the runtime gives the others theirs. */
export function setterBody(field: Wired, output: Output): t.Statement[] {
  return [b.run(output.call("write", [b.self(), slotOf(field), b.name("value")]))];
}

const slotOf = ({ name, symbol }: Wired): t.Expression => (symbol ? b.name(symbol) : b.string(name));

function routesOf({ name, member }: Wired, { forwards }: Plan): Forward[] {
  if (lookupMarkerOf(member.annotation)) return [];
  return forwards.filter(({ base, prefix }) => base !== name && prefix !== name && name.startsWith(prefix));
}

/** The expressions of one getter. */
class Getter {
  readonly #field: Wired;
  readonly #plan: Plan;
  readonly #output: Output;
  /** The variable that holds the state. */
  readonly #state: string;

  constructor(field: Wired, plan: Plan, output: Output, state: string) {
    this.#field = field;
    this.#plan = plan;
    this.#output = output;
    this.#state = state;
  }

  heldOrRead(): t.Expression {
    return b.logical(this.#held(this.#field), "??", this.#read());
  }

  built(target: Target): t.Expression {
    const { strategy } = this.#plan;
    const isTransient = strategy === "disabled" || markerOf(this.#field.member.annotation, "Transient");
    const construction = (isTransient || strategy !== undefined) && this.#construction(target);
    if (!construction) return this.heldOrRead();
    const held = this.#held(this.#field);
    return isTransient ? b.logical(held, "??", construction) : b.assign(held, construction, "??=");
  }

  fromOwner(): t.Expression {
    const keys = inlineKeysOf(this.#field.name, this.#field.member.annotation);
    const key = keys.at(-1);
    if (key === undefined) return this.heldOrRead();
    const isIn = (name: string, source: string): t.Expression =>
      b.binary(b.string(name), "in", this.#call(source));
    const answer = b.member(this.#call("above", isIn(key, "owner")), key);
    let value = this.#call("keep", slotOf(this.#field), answer);
    // An owner seldom has the name with its underscore, so only the name without it is asked for inline.
    if (keys.length > 1)
      value = b.conditional(
        b.logical(isIn(keys[0]!, "owner"), "||", isIn(keys[0]!, "outer")),
        this.#read(),
        value,
      );
    return b.assign(this.#held(this.#field), value, "??=");
  }

  /** The bases come before the slot, which may hold an owner's answer from when they lacked the name. */
  forwarded(routes: readonly Forward[]): t.Statement[] {
    const body: t.Statement[] = [];
    for (const [index, route] of routes.entries()) {
      const key = this.#field.name.slice(route.prefix.length);
      const source = this.#quietRead(route.base);
      if (!source || !canInline(key)) return [...body, b.give(this.#read())];
      const variable = index === 0 ? "base" : `base${index + 1}`;
      const base = (): t.Expression => b.name(variable);
      const answer = b.member(this.#call("ask", base()), key);
      body.push(
        b.declare("const", variable, this.#call("base", source)),
        b.when(b.not(base()), b.give(this.#read())),
        b.when(
          b.binary(b.string(key), "in", base()),
          b.give(this.#call("forwarded", slotOf(this.#field), base(), b.string(key), answer)),
        ),
      );
    }
    return [...body, b.give(this.heldOrRead())];
  }

  /** `di.name(state, args)` */
  #call(name: string, ...args: t.Expression[]): t.Expression {
    return this.#output.call(name, [b.name(this.#state), ...args]);
  }

  #read(): t.Expression {
    return this.#call("read", slotOf(this.#field));
  }

  #held({ name, symbol }: Wired): t.Expression {
    return symbol ? b.index(this.#call("slots"), b.name(symbol)) : b.member(this.#call("slots"), name);
  }

  /** None where only the runtime can build the class. */
  #construction(target: Target): t.Expression | undefined {
    if (target.kind === "list") return undefined;
    const output = this.#output;
    const known =
      target.kind === "local" && target.index !== undefined ? output.file.classes[target.index] : undefined;
    if (known?.isInert && !takesPart(known))
      return b.conditional(this.#call("isUsual"), b.construct(classOf(target, output), []), this.#read());
    if (known && !hasBuilder(known)) return undefined;
    const builder = b.index(classOf(target, output), output.runtime("key"), !known);
    return b.call(this.#call("builder", classOf(target, output), builder), [
      b.name(this.#state),
      slotOf(this.#field),
    ]);
  }

  /** A read of a member that builds nothing and cannot throw, where the class has such a member. */
  #quietRead(name: string): t.Expression | undefined {
    const { type, wired } = this.#plan;
    const field = wired.get(name);
    if (field) return this.#held(field);
    const isData =
      type.properties.includes(name) ||
      type.members.some(
        (member) => member.name === name && member.kind === "field" && !member.isStatic && !member.isAbstract,
      );
    return isData ? b.member(b.self(), name) : undefined;
  }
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
