import type * as t from "@babel/types";
import { constructorOf, isField, isMethod } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import { eagerReadsOf, type Read } from "../source/reads.js";
import { waitsOf } from "../source/waits.js";
import type { MemberRef, Instance } from "./instance.js";
import { elementsIn, isCurrent, isInjected, isAwaited, type Member } from "./members.js";
import { keysOf, routesOf } from "./names.js";
import type { Resolver } from "./resolve.js";

/** What running one step is certain to do. */
export interface Work {
  /** The steps that it runs before it returns. */
  readonly runs: readonly MemberRef[];
  /** The open fields and parameters that it reads whose values come from `awaited` getters. */
  readonly awaitedReads: readonly { readonly consumer: MemberRef; readonly getter: MemberRef }[];
}

const knownReads = new WeakMap<t.Node, readonly Read[]>();
const knownWaits = new WeakMap<t.Node, readonly Read[]>();

export const isProviderOrCached = ({ kind }: Member): boolean =>
  kind === "provider" || kind === "list" || kind === "cached";

const runsOnRead = (member: Member): boolean =>
  (isProviderOrCached(member) && !member.isAssigned) || member.kind === "getter";

/**
 * The graph of what runs when a member is read. A step builds a provider's class, or runs a getter or a method.
 * Equal steps are the same object, so they can be the keys of a map.
 */
export class Steps {
  readonly #resolver: Resolver;
  readonly #steps = new Map<Instance, Map<Member, MemberRef>>();

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
  }

  at({ holder, member }: MemberRef): MemberRef {
    const steps = remember(this.#steps, holder, () => new Map<Member, MemberRef>());
    return remember(steps, member, () => ({ holder, member }));
  }

  workOf({ holder, member }: MemberRef): Work {
    const work = { runs: [], awaitedReads: [] };
    for (const element of member.kind === "list" ? elementsIn(holder.classInfo.members, member) : [])
      this.#read(holder, element, work);
    const isBuilding = member.kind === "provider";
    const self = isBuilding ? holder.children.get(member.name) : holder;
    if (!self) return work;
    for (const parameter of isBuilding ? self.classInfo.parameters : []) this.#read(self, parameter, work);
    for (const node of isBuilding ? constructionOf(self) : bodyOf(member)) {
      for (const read of remember(knownReads, node, () => eagerReadsOf(node)))
        this.#readPath(self, read, work);
    }
    return work;
  }

  /** The steps whose promises must settle before that of a getter or a method can. */
  waitsOf({ holder, member }: MemberRef): MemberRef[] {
    const own = (member.kind === "provider" ? [] : bodyOf(member))
      .flatMap((node) => remember(knownWaits, node, () => waitsOf(node)))
      .flatMap((read) => this.#readPath(holder, read, { runs: [], awaitedReads: [] }) ?? []);
    return [...this.prerequisitesOf({ holder, member }), ...own];
  }

  /** The `awaited` getters that this one waits for before it runs, because it names open fields that they provide. */
  prerequisitesOf({ holder, member }: MemberRef): MemberRef[] {
    const work: MutableWork = { runs: [], awaitedReads: [] };
    const [, names = []] =
      (isAwaited(member) && member.declaringClass.model.uses.find(([user]) => user === member.name)) || [];
    for (const used of names.map((name) => holder.classInfo.members.get(name)))
      if (used?.kind === "injected") this.#read(holder, used, work);
    return work.awaitedReads.map(({ getter }) => getter);
  }

  /** Records the work of reading a path. Returns the step whose result is the value, if there is one. */
  #readPath(
    self: Instance,
    { path: [first, ...rest], isCall }: Read,
    work: MutableWork,
  ): MemberRef | undefined {
    const end = this.#read(self, self.classInfo.members.get(first!), work);
    if (!end) return undefined;
    if (rest.length > 0) {
      const built = end.holder.children.get(end.member.name);
      return built && this.#readPath(built, { path: rest, isCall }, work);
    }
    if (!isCall) return runsOnRead(end.member) ? this.at(end) : undefined;
    if (end.member.kind !== "method") return undefined;
    work.runs.push(this.at(end));
    return this.at(end);
  }

  /** Records the work of reading a member. Returns the member that has the value, if that is certain. */
  #read(
    holder: Instance,
    named: Member | undefined,
    work: MutableWork,
    seen: readonly Member[] = [],
  ): MemberRef | undefined {
    const member = named?.kind === "value" ? parameterBehind(holder, named) : named;
    if (!member || holder.values.always.has(member.name) || seen.includes(member)) return undefined;
    if (!isInjected(member)) {
      if (runsOnRead(member)) work.runs.push(this.at({ holder, member }));
      return { holder, member };
    }

    const { candidates, isCertain, triedBases, searchedOwners, searchEnds, deadEnd } = this.#resolver.resolve(
      holder,
      member,
    );
    const [candidate, ...others] = candidates;
    const inner = [...seen, member];
    // What a `Current` field leads to depends on the scope that has been entered.
    if (
      member.isAssigned ||
      isCurrent(member) ||
      (member.kind === "injected" && holder.classInfo.hasUnreadableBase)
    )
      return undefined;
    // The bases are read in order, up to the first that may have the name.
    let base: MemberRef | undefined;
    for (const route of member.kind === "injected" ? routesOf(member, holder.classInfo.forwards) : []) {
      base = this.#read(holder, holder.classInfo.members.get(route.base), work, inner);
      if (!triedBases.some((each) => each.route.base === route.base && each.route.name === route.name)) break;
    }
    // An owner's optional field is read even if it turns out to have no value.
    for (const owner of (candidate ? isCertain && candidates.length === 1 : !searchEnds.includes("unknown"))
      ? searchedOwners
      : [])
      for (const key of keysOf(member)) this.#read(owner, owner.classInfo.members.get(key), work, inner);
    for (const each of candidate ? [] : (deadEnd?.via ?? []))
      this.#inject({ holder, member }, each.holder, each.member, work, inner);
    if (!candidate || !isCertain || others.length > 0) return undefined;
    if (candidate.kind === "base") {
      const built = base?.holder.children.get(base.member.name);
      return (
        built &&
        this.#inject(
          { holder, member },
          built,
          built.classInfo.members.get(candidate.route.name),
          work,
          inner,
        )
      );
    }
    for (const each of candidate.via ?? [])
      this.#inject({ holder, member }, each.holder, each.member, work, inner);
    return candidate.kind === "owner"
      ? this.#inject({ holder, member }, candidate.holder, candidate.member, work, inner)
      : undefined;
  }

  /** Injection does not run an `awaited` getter. It takes the getter's value, which must already be there. */
  #inject(
    consumer: MemberRef,
    holder: Instance,
    member: Member | undefined,
    work: MutableWork,
    seen: readonly Member[],
  ): MemberRef | undefined {
    if (!member || !isAwaited(member)) return this.#read(holder, member, work, seen);
    if (!holder.values.always.has(member.name))
      work.awaitedReads.push({ consumer, getter: this.at({ holder, member }) });
    return undefined;
  }
}

type MutableWork = { -readonly [Key in keyof Work]: Work[Key][number][] };

/** The parameter that a parameter property holds. */
function parameterBehind({ classInfo, argumentCount }: Instance, { key }: Member): Member | undefined {
  return classInfo.parameters.slice(argumentCount).find((parameter) => parameter?.key === key);
}

function constructionOf({ classInfo }: Instance): t.Node[] {
  return classInfo.hierarchy.flatMap(({ model: { node } }) => [
    ...node.body.body.flatMap((member) => (isField(member) && !member.static ? (member.value ?? []) : [])),
    ...[constructorOf(node)?.body ?? []].flat(),
  ]);
}

function bodyOf({ declaringClass, model }: Member): t.Node[] {
  const node = declaringClass.model.node.body.body[model!.index]!;
  return isMethod(node) && node.type !== "TSDeclareMethod" && !node.generator ? [node.body] : [];
}
