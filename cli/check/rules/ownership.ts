import type * as t from "@babel/types";
import type { Type } from "typescript/sync";
import { decoratorOf } from "../../../babel-plugin/src/model.js";
import { pathOf, propertyOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { ownPathOf } from "../../source/reads.js";
import { Results } from "../../source/results.js";
import { bodiesOf, type Body, bodyOfMember, calleeSymbolOf, getterSymbolOf } from "../../wiring/functions.js";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import { isInjected, type Member } from "../../wiring/members.js";
import { isProviderOrCached } from "../../wiring/steps.js";
import { type Finding, labelOf, locate } from "../finding.js";

/**
 * A `@cached` getter that has no `dispose` option and returns something disposable which may be an owner's. The
 * runtime recognizes what modules have built, and what a getter reads by name. It finalizes anything else.
 */
export function* unclearOwnership(wiring: Wiring): Iterable<Finding> {
  for (const instance of wiring.instances) {
    for (const member of instance.classInfo.members.values()) {
      const body =
        member.kind === "cached" && !instance.values.always.has(member.name)
          ? bodyOfMember(member)
          : undefined;
      if (!body || statesDispose(member) || member.model!.ownership?.isAlias) continue;
      const problem = new GetterAnalysis(wiring, instance, member, body).findProblem();
      if (!problem) continue;
      yield {
        severity: "warning",
        code: "UNCLEAR_OWNER",
        message: `${labelOf(instance, member)} returns a disposable object that ${problem}, which ${instance.classInfo.name} does not own. Disposing of ${instance.classInfo.name} may close it for its other users.`,
        ...locate(wiring, instance, member),
        notes: [],
        remedy:
          "Write @cached({ dispose: false }) if it is borrowed, or @cached({ dispose: (value) => … }) if this getter should close it.",
      };
    }
  }
}

function statesDispose({ model }: Member): boolean {
  const [options] = decoratorOf(model!, "cached")!.args;
  return (
    !!options &&
    (options.kind !== "object" || options.entries.some(({ key }) => key === "dispose" || key === undefined))
  );
}

/** Looks for results of one getter that lead back to an injected member. */
class GetterAnalysis {
  readonly #wiring: Wiring;
  readonly #instance: Instance;
  readonly #getter: Member;
  readonly #body: Body;
  readonly #results: Results;

  constructor(wiring: Wiring, instance: Instance, getter: Member, body: Body) {
    this.#wiring = wiring;
    this.#instance = instance;
    this.#getter = getter;
    this.#body = body;
    this.#results = new Results(body.node);
  }

  /** How the result relates to an owner's object, in words that go on from "an object that". */
  findProblem(): string | undefined {
    const results = this.#results;
    for (const result of results.returned.flatMap((node) => results.alternativesOf(node))) {
      const source = this.#injectedRootOf(result);
      if (source !== undefined && this.#disposableType() && !this.#isOwnerKnown(result))
        return `comes from ${source}`;
      for (const input of inputsOf(result)) {
        const wrapped = this.#injectedRootOf(input);
        if (wrapped !== undefined && this.#disposableType() && this.#mayStandFor(input))
          return `may wrap or come from ${wrapped}`;
      }
    }
    return undefined;
  }

  /** The getter's type, once it is awaited, if it has a dispose method. */
  #disposableType(): Type | undefined {
    const { types } = this.#wiring;
    const declared = this.#wiring.typeOf(this.#instance, this.#getter);
    const type = declared && types.withoutNull(types.awaited(declared));
    return type && types.isDisposable(type) ? type : undefined;
  }

  /** The injected member at the start of a chain of property reads and method calls, such as `this.config.pick("db")`. */
  #injectedRootOf(expression: t.Node, seen = new Set<t.Node>()): string | undefined {
    for (const node of this.#results.alternativesOf(expression, seen)) {
      const [name] = ownPathOf(node) ?? [];
      const inner = "object" in node ? node.object : isCall(node) ? node.callee : undefined;
      const root =
        name === undefined
          ? inner && this.#injectedRootOf(inner, seen)
          : this.#isBorrowed(name)
            ? name
            : undefined;
      if (root !== undefined) return root;
    }
    return undefined;
  }

  #isBorrowed(name: string): boolean {
    const { classInfo, values } = this.#instance;
    const member = classInfo.members.get(name);
    if (!member) return false;
    return (
      isInjected(member) ||
      values.always.has(name) ||
      classInfo.parameters.some((parameter) => parameter?.key === member.key)
    );
  }

  /** Whether a result is always a new object, is what some module builds and keeps, or is read by name. */
  #isOwnerKnown(result: t.Node): boolean {
    const { program, resolver } = this.#wiring;
    if (isCall(result)) {
      const bodies = bodiesOf(program, calleeSymbolOf(program, this.#body.source, unwrap(result.callee)));
      return bodies.length > 0 && bodies.every(({ node }) => returnsOnlyNew(node));
    }
    let holder: Instance | undefined = this.#instance;
    let isBuilt = false;
    for (const name of ownPathOf(result) ?? []) {
      const end: ReturnType<typeof resolver.follow> =
        holder && resolver.follow(holder, holder.classInfo.members.get(name));
      isBuilt = !!end && isProviderOrCached(end.member);
      holder = end?.holder.children.get(end.member.name);
    }
    return isBuilt || this.#isReadByName(result);
  }

  /** The runtime follows the property names in a getter's code, but runs no accessor to do so. */
  #isReadByName(node: t.Node, seen = new Set<t.Node>()): boolean {
    if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return false;
    if (propertyOf(node) === undefined) return false;
    if (ownPathOf(node)?.length === 1) return true;
    if (getterSymbolOf(this.#wiring.program, this.#body.source, node)) return false;
    return this.#results
      .alternativesOf(node.object, seen)
      .every((object) => this.#isReadByName(object, seen));
  }

  /**
   * Whether the result has the type of an argument, or of one of its properties. A `Transaction` that merely
   * uses a `Db` is an object of its own, and is rightly finalized.
   */
  #mayStandFor(input: t.Node): boolean {
    const { types } = this.#wiring;
    const result = this.#disposableType()!;
    const found = types.one(types.at(this.#body.source, input));
    const given = found && types.withoutNull(found);
    if (!given || !types.is(given, "Object", "Intersection")) return false;
    if (types.isDisposable(given) && types.isAssignable(result, given)) return true;
    return [...types.propertiesOf(given).keys()].some(
      (name) => types.propertyOf(given, name).type === result,
    );
  }
}

const isCall = (node: t.Node): node is t.CallExpression | t.OptionalCallExpression =>
  node.type === "CallExpression" || node.type === "OptionalCallExpression";

/** The objects that an expression is made from: its arguments, or what an object literal spreads. */
function inputsOf(node: t.Node): t.Node[] {
  if (isCall(node) || node.type === "NewExpression") return node.arguments;
  return node.type === "ObjectExpression"
    ? node.properties.flatMap((each) => (each.type === "SpreadElement" ? each.argument : []))
    : [];
}

function returnsOnlyNew(body: t.Node): boolean {
  const results = new Results(body);
  const isNew = (node: t.Node): boolean =>
    node.type === "ObjectExpression" ||
    (node.type === "NewExpression" && pathOf(node.callee)?.[0] !== "Proxy");
  return results.returned.every((returned) => results.alternativesOf(returned).every(isNew));
}
