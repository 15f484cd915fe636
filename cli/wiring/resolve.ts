import type { Type } from "typescript/sync";
import { remember } from "../maps.js";
import type { Offer, Types } from "../project/types.js";
import type { Creator, Held, Instance } from "./instance.js";
import { isAsking, isAwaited, type Slot } from "./members.js";
import { exactNameOf, keysOf, type Route, routesOf, cutsOf } from "./names.js";
import type { Product } from "./products.js";
import { mayGive } from "./values.js";

// Rules R2 and R3 of spec/wiring.md, over types instead of values.

/** What the rules need to know of types. */
export interface Typing {
  readonly types: Types;
  typeOf(instance: Instance, slot: Slot): Type | undefined;
  productOf(provider: Slot): Product;
  subclassOffers(type: Type, name: string): boolean;
  mayBeGiven(instance: Instance, name: string): boolean;
}

export type Answer =
  /** `via` are the members that a dotted path leads through first. */
  | ({ readonly kind: "owner"; readonly via?: readonly Held[] } & Held)
  /** The end of a dotted path that leaves the classes which modules build. */
  | {
      readonly kind: "property";
      readonly via: readonly Held[];
      readonly path: string;
      readonly type: Type | undefined;
    }
  | { readonly kind: "base"; readonly route: Route; readonly type: Type | undefined };

/** Where a dotted path breaks off: what `reached` names has nothing for `rest`. */
export interface DeadEnd {
  readonly via: readonly Held[];
  readonly reached: string;
  readonly rest: string;
  /** The names that it does have. */
  readonly names: readonly string[];
}

/** What asking the owners gives. */
export interface Search {
  /** Where the value may come from, in the order of the rules. */
  readonly answers: readonly Answer[];
  /** One of them always applies. */
  readonly isCertain: boolean;
  /** The owners that do not have it. */
  readonly asked: readonly Instance[];
  /** What lies above each path on which the search found nothing. */
  readonly ends: readonly Creator[];
  readonly deadEnd?: DeadEnd | undefined;
}

export interface Resolution extends Search {
  /** The bases that do not have it, each with the names that it has; none if there is no such base. */
  readonly tried: readonly { route: Route; names: readonly string[] | undefined }[];
}

const UNKNOWN: Resolution = { answers: [], isCertain: false, asked: [], ends: ["unknown"], tried: [] };

export class Resolver {
  readonly #wiring: Typing;
  readonly #deep = new Map<Instance, Map<Slot, Resolution>>();
  readonly #shallow = new Map<Instance, Map<Slot, Resolution>>();
  readonly #searches = new Map<Instance, Map<string, Search>>();

  constructor(wiring: Typing) {
    this.#wiring = wiring;
  }

  /**
   * Where an open field or a parameter gets its value. A base is resolved shallowly, taking its own
   * bases at their declared types, because stacked bases may each fit the other's prefix.
   */
  resolve(instance: Instance, slot: Slot, isShallow = false): Resolution {
    const known = remember(
      isShallow ? this.#shallow : this.#deep,
      instance,
      () => new Map<Slot, Resolution>(),
    );
    return remember(known, slot, () => {
      // A dotted path leads down again, and so may lead back here.
      known.set(slot, UNKNOWN);
      return this.#resolve(instance, slot, isShallow);
    });
  }

  /** Asks an object's owners for a name. */
  search({ owners, creator }: Instance, keys: readonly string[]): Search {
    if (owners.length === 0) return { answers: [], isCertain: false, asked: [], ends: [creator] };
    if (owners.length === 1) return this.#ask(owners[0]!, keys);
    const searches = owners.map((owner) => this.#ask(owner, keys));
    return {
      answers: searches.flatMap(({ answers }) => answers),
      isCertain: searches.every(({ isCertain }) => isCertain),
      asked: searches.flatMap(({ asked }) => asked),
      ends: searches.flatMap(({ ends }) => ends),
    };
  }

  /** The types that a member's value is known to have: the declared one first, the most exact last. */
  typesOf({ holder, slot }: Held, isShallow = false, seen: readonly Answer[] = []): Type[] {
    const wiring = this.#wiring;
    const declared = wiring.typeOf(holder, slot);
    const types = declared ? [declared] : [];
    if (mayGive(holder.values, slot.name) && holder.values.sometimes !== "any") return types;
    const built = slot.kind === "provider" ? wiring.productOf(slot).type() : undefined;
    if (built) return [...types, built];
    if (!isAsking(slot)) return types;
    const { answers, isCertain } = this.resolve(holder, slot, isShallow);
    const only = isCertain && answers.length === 1 ? answers[0] : undefined;
    return only && !seen.includes(only) ? [...types, ...this.typesOfAnswer(only, [...seen, only])] : types;
  }

  /** The types of what the asker gets. */
  typesOfAnswer(answer: Answer, seen: readonly Answer[] = []): Type[] {
    if (answer.kind !== "owner") return answer.type ? [answer.type] : [];
    const types = this.typesOf(answer, false, seen);
    return isAwaited(answer.slot) ? types.map((type) => this.#wiring.types.awaited(type)) : types;
  }

  /** The member that a read is certain to end at, through any owners and bases. */
  follow(holder: Instance, slot: Slot | undefined, seen = new Set<Slot>()): Held | undefined {
    if (!slot || holder.values.always.has(slot.name)) return undefined;
    if (!isAsking(slot)) return { holder, slot };
    const { answers, isCertain } = this.resolve(holder, slot);
    const [answer, ...others] = answers;
    if (!answer || !isCertain || others.length > 0 || slot.isAssigned || seen.has(slot)) return undefined;
    const path = new Set(seen).add(slot);
    if (answer.kind === "owner") return this.follow(answer.holder, answer.slot, path);
    if (answer.kind === "property") return undefined;
    const base = this.follow(holder, holder.shape.slots.get(answer.route.base), path);
    const built = base?.holder.children.get(base.slot.name);
    return built && this.follow(built, built.shape.slots.get(answer.route.name), path);
  }

  #resolve(instance: Instance, slot: Slot, isShallow: boolean): Resolution {
    const answers: Answer[] = [];
    const tried: Resolution["tried"][number][] = [];
    // An unreadable superclass may forward or assign any field.
    let isInDoubt = slot.kind === "injected" && instance.shape.isOpaque;
    for (const route of slot.kind === "injected" ? routesOf(slot, instance.shape.forwards) : []) {
      const base = instance.shape.slots.get(route.base);
      const types = base ? this.#typesOfBase(instance, base, isShallow) : [];
      const { has, type } = this.#offerOf(types, route.name);
      if (has === "yes" || has === "maybe") answers.push({ kind: "base", route, type });
      if (has === "yes" && !isInDoubt && (isShallow || !this.#isMutual(instance, slot, base!)))
        return { answers, isCertain: true, asked: [], ends: [], tried };
      if (has === "unknown" && base && !isShallow && this.#isMissing(instance, base))
        tried.push({ route, names: undefined });
      else if (has === "unknown" && base) isInDoubt = true;
      else if (has !== "yes" && has !== "maybe") tried.push({ route, names: base && this.#namesOf(types) });
    }
    const search = this.#lookUp(instance, slot);
    const ends: readonly Creator[] = isInDoubt ? ["unknown"] : search.ends;
    const isCertain = search.isCertain && !isInDoubt;
    return {
      answers: answers.length > 0 ? [...answers, ...search.answers] : search.answers,
      isCertain,
      asked: search.asked,
      ends,
      deadEnd: search.deadEnd,
      tried,
    };
  }

  /** All owners are asked for the whole name. Then, for a dotted path, for each head. */
  #lookUp(instance: Instance, slot: Slot): Search {
    const whole = this.search(instance, keysOf(slot));
    for (const [head, rest] of whole.answers.length > 0 ? [] : cutsOf(exactNameOf(slot) ?? "")) {
      const found = this.search(instance, [head]);
      const walks = found.answers.map((answer) => this.#walk([answer as Held], head, rest));
      if (walks.length === 0) continue;
      return {
        answers: walks.flatMap(({ answers }) => answers),
        isCertain: found.isCertain && walks.every(({ isCertain }) => isCertain),
        asked: [],
        ends: [...found.ends, ...walks.flatMap(({ ends }) => ends)],
        deadEnd: walks.find(({ deadEnd }) => deadEnd)?.deadEnd,
      };
    }
    return whole;
  }

  /** Reads the rest of a path from the last of `via`: along what modules build, and from there on by types. */
  #walk(via: readonly Held[], reached: string, path: string): Search {
    const last = via.at(-1)!;
    const end = this.follow(last.holder, last.slot);
    const holder = end?.holder.children.get(end.slot.name);
    for (const [head, rest] of [[path], ...cutsOf(path)] as const) {
      const slot = holder?.shape.slots.get(head);
      if (!holder || !slot) continue;
      if (rest !== undefined) return this.#walk([...via, { holder, slot }], `${reached}.${head}`, rest);
      return { answers: [{ kind: "owner", holder, slot, via }], isCertain: true, asked: [], ends: [] };
    }
    return this.#walkTypes(via, this.typesOfAnswer({ kind: "owner", ...last }), reached, path);
  }

  #walkTypes(via: readonly Held[], types: readonly Type[], reached: string, path: string): Search {
    let isInDoubt = false;
    for (const [head, rest] of [[path], ...cutsOf(path)] as const) {
      const { has, type } = this.#offerOf(types, head);
      isInDoubt ||= has === "unknown";
      if (has === "no" || has === "unknown") continue;
      const answers = [{ kind: "property", via, path: `${reached}.${head}`, type }] as const;
      const found =
        rest === undefined
          ? { answers, isCertain: true, asked: [], ends: [] }
          : this.#walkTypes(via, type ? [type] : [], `${reached}.${head}`, rest);
      return { ...found, isCertain: found.isCertain && has === "yes" };
    }
    const deadEnd = { via, reached, rest: path, names: this.#namesOf(types) };
    return isInDoubt ? UNKNOWN : { answers: [], isCertain: false, asked: [], ends: ["seen"], deadEnd };
  }

  #typesOfBase(holder: Instance, slot: Slot, isShallow: boolean): Type[] {
    if (!isShallow) return this.typesOf({ holder, slot }, true);
    const declared = this.#wiring.typeOf(holder, slot);
    return declared ? [declared] : [];
  }

  /** A base that nothing provides is as good as none, whatever its type. */
  #isMissing(instance: Instance, base: Slot): boolean {
    if (base.kind !== "injected" || base.isOptional) return false;
    const { answers, ends } = this.resolve(instance, base, true);
    return (
      answers.length === 0 &&
      ends.every((end) => end === "seen") &&
      !this.#wiring.mayBeGiven(instance, base.name)
    );
  }

  /** Two bases that each have the other's name: whichever is read first waits, and cannot answer. */
  #isMutual(instance: Instance, slot: Slot, base: Slot): boolean {
    const answers = base.kind === "injected" ? this.resolve(instance, base, true).answers : [];
    return answers.some((answer) => answer.kind === "base" && answer.route.base === slot.name);
  }

  #offerOf(types: readonly Type[], name: string): Offer {
    const offers = types.map((type) => this.#wiring.types.offer(type, name)).toReversed();
    const found = offers.find(({ has }) => has === "yes") ?? offers.find(({ has }) => has === "maybe");
    if (found) return found;
    return offers[0]?.has === "no" && !this.#wiring.subclassOffers(types.at(-1)!, name)
      ? offers[0]
      : { has: "unknown" };
  }

  #namesOf(types: readonly Type[]): string[] {
    const checker = this.#wiring.types;
    return types
      .flatMap((type) => checker.alternativesOf(type))
      .flatMap((type) => [...checker.propertiesOf(type).keys()]);
  }

  #ask(owner: Instance, keys: readonly string[]): Search {
    const known = remember(this.#searches, owner, () => new Map<string, Search>());
    return remember(known, keys.length === 1 ? keys[0]! : keys.join("\0"), () => this.#askAnew(owner, keys));
  }

  #askAnew(owner: Instance, keys: readonly string[]): Search {
    const answers: Answer[] = [];
    let isInDoubt = owner.shape.isOpaque || owner.shape.mayBeReplaced;
    for (const key of keys) {
      const slot = owner.shape.slots.get(key);
      if (!slot) continue;
      // An owner's optional field that finds nothing is no answer.
      const isOpen = slot.kind === "injected" && slot.isOptional && !owner.values.always.has(key);
      const own = isOpen ? this.resolve(owner, slot) : undefined;
      if (!own || own.isCertain)
        return {
          answers: [...answers, { kind: "owner", holder: owner, slot }],
          isCertain: true,
          asked: [],
          ends: [],
        };
      if (own.answers.length > 0 || slot.isAssigned || mayGive(owner.values, key))
        answers.push({ kind: "owner", holder: owner, slot });
      isInDoubt ||= own.ends.includes("unknown");
    }
    const above = this.search(owner, keys);
    return {
      answers: [...answers, ...above.answers],
      isCertain: above.isCertain && !isInDoubt,
      asked: [owner, ...above.asked],
      ends: isInDoubt ? ["unknown"] : above.ends,
    };
  }
}
