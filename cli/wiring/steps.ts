import type * as t from "@babel/types";
import { constructorOf, isField, isMethod } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import { eagerReadsOf, type Read } from "../source/reads.js";
import { waitsOf } from "../source/waits.js";
import type { Held, Instance } from "./instance.js";
import { elementsIn, isAsking, isAwaited, type Slot } from "./members.js";
import { keysOf, routesOf } from "./names.js";
import type { Resolver } from "./resolve.js";

/** What running one step is certain to do. */
export interface Work {
  /** The steps that it runs before it returns. */
  readonly runs: readonly Held[];
  /** The open fields and parameters that it reads meanwhile, each with the `awaited` getter that it needs. */
  readonly takes: readonly { readonly asker: Held; readonly getter: Held }[];
}

const knownReads = new WeakMap<t.Node, readonly Read[]>();
const knownWaits = new WeakMap<t.Node, readonly Read[]>();

export const isKept = ({ kind }: Slot): boolean =>
  kind === "provider" || kind === "list" || kind === "cached";

const runsOnRead = (slot: Slot): boolean => (isKept(slot) && !slot.isAssigned) || slot.kind === "getter";

/** A step builds a provider's class, or runs a getter or a method. Each is one object. */
export class Steps {
  readonly #resolver: Resolver;
  readonly #steps = new Map<Instance, Map<Slot, Held>>();

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
  }

  at({ holder, slot }: Held): Held {
    const steps = remember(this.#steps, holder, () => new Map<Slot, Held>());
    return remember(steps, slot, () => ({ holder, slot }));
  }

  workOf({ holder, slot }: Held): Work {
    const work = { runs: [], takes: [] };
    for (const element of slot.kind === "list" ? elementsIn(holder.shape.slots, slot) : [])
      this.#read(holder, element, work);
    const isBuilding = slot.kind === "provider";
    const self = isBuilding ? holder.children.get(slot.name) : holder;
    if (!self) return work;
    for (const parameter of isBuilding ? self.shape.parameters : []) this.#read(self, parameter, work);
    for (const node of isBuilding ? constructionOf(self) : bodyOf(slot)) {
      for (const read of remember(knownReads, node, () => eagerReadsOf(node))) this.#along(self, read, work);
    }
    return work;
  }

  /** The steps whose promises must settle before that of a getter or a method can. */
  waitsOf({ holder, slot }: Held): Held[] {
    const own = (slot.kind === "provider" ? [] : bodyOf(slot))
      .flatMap((node) => remember(knownWaits, node, () => waitsOf(node)))
      .flatMap((read) => this.#along(holder, read, { runs: [], takes: [] }) ?? []);
    return [...this.prerequisitesOf({ holder, slot }), ...own];
  }

  /** An `awaited` getter runs only once the open fields that it names have their values. Gives the getters of those. */
  prerequisitesOf({ holder, slot }: Held): Held[] {
    const work: Notes = { runs: [], takes: [] };
    const [, names = []] =
      (isAwaited(slot) && slot.declarer.model.uses.find(([user]) => user === slot.name)) || [];
    for (const used of names.map((name) => holder.shape.slots.get(name)))
      if (used?.kind === "injected") this.#read(holder, used, work);
    return work.takes.map(({ getter }) => getter);
  }

  /** Notes the work of reading a path. Gives the step whose result is the value, if there is one. */
  #along(self: Instance, { path: [first, ...rest], isCall }: Read, work: Notes): Held | undefined {
    const end = this.#read(self, self.shape.slots.get(first!), work);
    if (!end) return undefined;
    if (rest.length > 0) {
      const built = end.holder.children.get(end.slot.name);
      return built && this.#along(built, { path: rest, isCall }, work);
    }
    if (!isCall) return runsOnRead(end.slot) ? this.at(end) : undefined;
    if (end.slot.kind !== "method") return undefined;
    work.runs.push(this.at(end));
    return this.at(end);
  }

  /** Notes the work of reading a member. Gives the member that has the value, if that is certain. */
  #read(
    holder: Instance,
    member: Slot | undefined,
    work: Notes,
    seen: readonly Slot[] = [],
  ): Held | undefined {
    const slot = member?.kind === "value" ? parameterBehind(holder, member) : member;
    if (!slot || holder.values.always.has(slot.name) || seen.includes(slot)) return undefined;
    if (!isAsking(slot)) {
      if (runsOnRead(slot)) work.runs.push(this.at({ holder, slot }));
      return { holder, slot };
    }

    const { answers, isCertain, tried, asked, ends, deadEnd } = this.#resolver.resolve(holder, slot);
    const [answer, ...others] = answers;
    const inner = [...seen, slot];
    if (slot.isAssigned || (slot.kind === "injected" && holder.shape.isOpaque)) return undefined;
    // Each base is read to see whether it has the name, until one may.
    let base: Held | undefined;
    for (const route of slot.kind === "injected" ? routesOf(slot, holder.shape.forwards) : []) {
      base = this.#read(holder, holder.shape.slots.get(route.base), work, inner);
      if (!tried.some((each) => each.route.base === route.base && each.route.name === route.name)) break;
    }
    // An owner's optional field is read before it proves to be no answer.
    for (const owner of (answer ? isCertain && answers.length === 1 : !ends.includes("unknown")) ? asked : [])
      for (const key of keysOf(slot)) this.#read(owner, owner.shape.slots.get(key), work, inner);
    for (const each of answer ? [] : (deadEnd?.via ?? []))
      this.#take({ holder, slot }, each.holder, each.slot, work, inner);
    if (!answer || !isCertain || others.length > 0) return undefined;
    if (answer.kind === "base") {
      const built = base?.holder.children.get(base.slot.name);
      return (
        built && this.#take({ holder, slot }, built, built.shape.slots.get(answer.route.name), work, inner)
      );
    }
    for (const each of answer.via ?? []) this.#take({ holder, slot }, each.holder, each.slot, work, inner);
    return answer.kind === "owner"
      ? this.#take({ holder, slot }, answer.holder, answer.slot, work, inner)
      : undefined;
  }

  /** An asker does not run an `awaited` getter. It takes the value, which must be there. */
  #take(
    asker: Held,
    holder: Instance,
    slot: Slot | undefined,
    work: Notes,
    seen: readonly Slot[],
  ): Held | undefined {
    if (!slot || !isAwaited(slot)) return this.#read(holder, slot, work, seen);
    if (!holder.values.always.has(slot.name)) work.takes.push({ asker, getter: this.at({ holder, slot }) });
    return undefined;
  }
}

type Notes = { -readonly [Key in keyof Work]: Work[Key][number][] };

/** The parameter that a parameter property holds. */
function parameterBehind({ shape, argumentCount }: Instance, { key }: Slot): Slot | undefined {
  return shape.parameters.slice(argumentCount).find((parameter) => parameter?.key === key);
}

function constructionOf({ shape }: Instance): t.Node[] {
  const busy = shape.lineage.filter(({ model }) => !model.isInert);
  return busy.flatMap(({ model: { node } }) => [
    ...node.body.body.flatMap((member) => (isField(member) && !member.static ? (member.value ?? []) : [])),
    ...[constructorOf(node)?.body ?? []].flat(),
  ]);
}

function bodyOf({ declarer, member }: Slot): t.Node[] {
  const node = declarer.model.node.body.body[member!.index]!;
  return isMethod(node) && node.type !== "TSDeclareMethod" && !node.generator ? [node.body] : [];
}
