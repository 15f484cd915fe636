import type { Type } from "typescript/sync";
import { routesOf } from "../../runtime/wiring/inherit.js";
import { type FieldSpec, keysOf, type Route } from "../../runtime/wiring/model.js";
import { remember } from "../maps.js";
import type { Offer } from "../project/types.js";
import type { Wiring } from "./index.js";
import type { Creator, Instance } from "./instances.js";
import { type Slot, specOf } from "./members.js";
import { mayGive } from "./values.js";

// Rules R2 and R3 of spec/wiring.md, over types instead of values.

/** A member of one object. */
export interface Held {
  readonly holder: Instance;
  readonly slot: Slot;
}

export type Answer =
  | ({ readonly kind: "owner" } & Held)
  | { readonly kind: "base"; readonly route: Route; readonly type: Type | undefined };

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
}

export interface Resolution extends Search {
  /** The bases that do not have it, each with the names that it has; none if there is no such base. */
  readonly tried: readonly { route: Route; names: readonly string[] | undefined }[];
}

export class Resolver {
  readonly #wiring: Wiring;
  readonly #deep = new Map<Instance, Map<Slot, Resolution>>();
  readonly #shallow = new Map<Instance, Map<Slot, Resolution>>();

  constructor(wiring: Wiring) {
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
    return remember(known, slot, () => this.#resolve(instance, slot, isShallow));
  }

  /** Asks an object's owners for a name. */
  search({ owners, creator }: Instance, keys: readonly string[]): Search {
    if (owners.length === 0) return { answers: [], isCertain: false, asked: [], ends: [creator] };
    const searches = owners.map((owner) => this.#ask(owner, keys));
    if (searches.length === 1) return searches[0]!;
    return {
      answers: searches.flatMap(({ answers }) => answers),
      isCertain: searches.every(({ isCertain }) => isCertain),
      asked: searches.flatMap(({ asked }) => asked),
      ends: searches.flatMap(({ ends }) => ends),
    };
  }

  /** The types that a member's value is known to have: the declared one first, the most exact last. */
  typesOf({ holder, slot }: Held, isShallow = false): Type[] {
    const wiring = this.#wiring;
    const declared = wiring.typeOf(holder, slot);
    const types = declared ? [declared] : [];
    if (mayGive(holder.values, slot.name) && holder.values.sometimes !== "any") return types;
    const built = slot.kind === "provider" ? wiring.productOf(slot).type : undefined;
    if (built) return [...types, wiring.types.withoutNull(built)];
    if (slot.kind !== "injected" && slot.kind !== "parameter") return types;
    const { answers, isCertain } = this.resolve(holder, slot, isShallow);
    return isCertain && answers.length === 1 ? [...types, ...this.typesOfAnswer(answers[0]!)] : types;
  }

  typesOfAnswer(answer: Answer): Type[] {
    return answer.kind === "owner" ? this.typesOf(answer) : answer.type ? [answer.type] : [];
  }

  /** The member that a read is certain to end at, through any owners and bases. */
  follow(holder: Instance, slot: Slot | undefined, seen = new Set<Slot>()): Held | undefined {
    if (!slot || holder.values.always.has(slot.name)) return undefined;
    if (slot.kind !== "injected" && slot.kind !== "parameter") return { holder, slot };
    const { answers, isCertain } = this.resolve(holder, slot);
    const [answer, ...others] = answers;
    if (!answer || !isCertain || others.length > 0 || slot.isAssigned || seen.has(slot)) return undefined;
    const path = new Set(seen).add(slot);
    if (answer.kind === "owner") return this.follow(answer.holder, answer.slot, path);
    const base = this.follow(holder, holder.shape.slots.get(answer.route.base), path);
    const built = base?.holder.children.get(base.slot.name);
    return built && this.follow(built, built.shape.slots.get(answer.route.name), path);
  }

  #resolve(instance: Instance, slot: Slot, isShallow: boolean): Resolution {
    const answers: Answer[] = [];
    const tried: Resolution["tried"][number][] = [];
    // A compiled superclass may forward or assign any field.
    let isInDoubt = slot.kind === "injected" && instance.shape.isOpaque;
    for (const route of this.#routesOf(instance, slot)) {
      const base = instance.shape.slots.get(route.base);
      const types = base ? this.#typesOfBase(instance, base, isShallow) : [];
      const { has, type } = this.#offerOf(types, route.name);
      if (has === "yes" || has === "maybe") answers.push({ kind: "base", route, type });
      if (has === "yes" && !isInDoubt && (isShallow || !this.#isMutual(instance, slot, base!)))
        return { answers, isCertain: true, asked: [], ends: [], tried };
      if (has === "unknown" && base) isInDoubt = true;
      else if (has !== "yes" && has !== "maybe") tried.push({ route, names: base && this.#namesOf(types) });
    }
    const search = this.search(instance, keysOf(specOf(slot)));
    const ends: readonly Creator[] = isInDoubt ? ["unknown"] : search.ends;
    const isCertain = search.isCertain && !isInDoubt;
    return { answers: [...answers, ...search.answers], isCertain, asked: search.asked, ends, tried };
  }

  #routesOf({ shape }: Instance, slot: Slot): Route[] {
    if (slot.kind !== "injected" || shape.forwards.length === 0) return [];
    // Of a field, `routesOf` reads only what a dependency has.
    return routesOf(specOf(slot) as FieldSpec, shape.forwards);
  }

  #typesOfBase(holder: Instance, slot: Slot, isShallow: boolean): Type[] {
    if (!isShallow) return this.typesOf({ holder, slot }, true);
    const declared = this.#wiring.typeOf(holder, slot);
    return declared ? [declared] : [];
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
