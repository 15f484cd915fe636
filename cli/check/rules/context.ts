import type * as t from "@babel/types";
import { forEachChild, unwrap } from "../../../babel-plugin/src/syntax.js";
import { remember } from "../../maps.js";
import type { Program } from "../../project/program.js";
import { isDeferred } from "../../source/reads.js";
import { Results } from "../../source/results.js";
import { bodiesOf, type Body, bodyOfMember, calleeSymbolOf, getterSymbolOf } from "../../wiring/functions.js";
import type { Wiring } from "../../wiring/index.js";
import { type Instance, ownerChainOf } from "../../wiring/instance.js";
import { isCurrent, lifetimeOf, type Member } from "../../wiring/members.js";
import { type Finding, labelOf, locate } from "../finding.js";

/** A singleton that keeps a value from an `AsyncLocalStorage`. Every later request then sees the first one's value. */
export function* capturedContext(wiring: Wiring): Iterable<Finding> {
  if (!wiring.sources.some(({ text }) => text.includes("getStore"))) return;
  const finder = new StoreReadFinder(wiring.program);
  const readsStore = (member: Member): boolean => {
    const body = bodyOfMember(member);
    return !!body && finder.returnsFromStore(body);
  };
  const warning = (instance: Instance, member: Member, message: string, remedy: string): Finding => ({
    severity: "warning",
    code: "CAPTURED_CONTEXT",
    message: `${message}, so later requests get the first one's value.`,
    ...locate(wiring, instance, member),
    notes: [],
    remedy,
  });

  for (const { instance, member, resolution } of wiring.dependencies) {
    // A forwarded field and a `Current` field are read again each time.
    const [candidate] = resolution.candidates;
    if (!candidate || candidate.kind === "base" || isCurrent(member) || !isSingleton(instance)) continue;
    const path = [...(candidate.via ?? []), ...(candidate.kind === "owner" ? [candidate] : [])];
    const getter = path.find((ref) => ref.member.kind === "getter" && readsStore(ref.member));
    if (!getter) continue;
    yield warning(
      instance,
      member,
      `${labelOf(getter.holder, getter.member)} reads an AsyncLocalStorage, and the singleton ${instance.classInfo.name} keeps its value as ${member.name}`,
      `${member.kind === "parameter" ? "Replace the parameter with the field" : "Write"} declare ${member.name}: Current<Type>, which is looked up at each read.`,
    );
  }

  for (const instance of wiring.instances.filter(isSingleton)) {
    for (const member of instance.classInfo.members.values()) {
      if (member.kind !== "cached" || !readsStore(member)) continue;
      const message = `${labelOf(instance, member)} reads an AsyncLocalStorage, and is cached in a singleton`;
      yield warning(
        instance,
        member,
        message,
        "Remove @cached and inject it as Current<Type>, or move the getter to a scope.",
      );
    }
  }
}

/** Whether an object lives as long as the application: neither it nor an owner is a scope or is transient. */
function isSingleton(instance: Instance): boolean {
  return ownerChainOf(instance).every(
    ({ origin }) =>
      origin.kind === "root" || (origin.kind === "provider" && lifetimeOf(origin.member) !== "transient"),
  );
}

/** Follows the result of a function back through local variables, and the user's functions and getters. */
class StoreReadFinder {
  readonly #program: Program;
  readonly #known = new Map<t.Node, boolean>();

  constructor(program: Program) {
    this.#program = program;
  }

  returnsFromStore(body: Body): boolean {
    return remember(this.#known, body.node, () => {
      // This ends the search at a recursive call.
      this.#known.set(body.node, false);
      const results = new Results(body.node);
      const parts = new Set(results.returned);
      for (const node of parts) {
        if (isDeferred(node)) continue;
        if (this.#readsStore(body, node)) return true;
        for (const value of node.type === "Identifier" ? results.valuesOf(node.name) : []) parts.add(value);
        // A property's name is no variable.
        const name =
          "computed" in node && !node.computed ? ("key" in node ? node.key : node.property) : undefined;
        forEachChild(node, (child) => child === name || parts.add(child));
      }
      return false;
    });
  }

  #readsStore({ source }: Body, node: t.Node): boolean {
    const program = this.#program;
    const isAccess = node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
    if (isAccess)
      return bodiesOf(program, getterSymbolOf(program, source, node)).some((body) =>
        this.returnsFromStore(body),
      );
    if (node.type !== "CallExpression" && node.type !== "OptionalCallExpression") return false;
    const callee = unwrap(node.callee);
    const symbol = calleeSymbolOf(program, source, callee);
    if (symbol?.name === "getStore" && symbol.getParent()?.name === "AsyncLocalStorage") return true;
    return bodiesOf(program, symbol).some((body) => this.returnsFromStore(body));
  }
}
