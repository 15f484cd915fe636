import type { Type } from "typescript/sync";
import { markerOf } from "../../babel-plugin/src/model.js";
import { groupBy, once, remember } from "../maps.js";
import type { Types } from "../project/types.js";
import type { Classes, Shape } from "./classes.js";
import type { Creation, Uses } from "./creations.js";
import { chainOf, type Held, type Instance } from "./instance.js";
import type { Slot } from "./members.js";
import type { Product } from "./products.js";
import { eitherOf, NO_VALUES, UNKNOWN_VALUES, type Values } from "./values.js";

export interface Facts {
  readonly classes: Classes;
  readonly types: Types;
  readonly uses: Uses;
  productOf(provider: Slot): Product;
  isPublished(module: Shape): boolean;
}

export interface Planting {
  /** Every object that the program's modules can build, owners first. */
  readonly instances: readonly Instance[];
  /** The providers that were not followed, because their class is in too many places already. */
  readonly pruned: readonly Held[];
}

/** Modules that share submodules can have exponentially many places; further ones add little. */
const MAX_PLACES = 200;

export function plant(facts: Facts): Planting {
  const planter = new Planter(facts);
  planter.plantRoots();
  planter.plantOwned();
  return planter;
}

const isRoot = ({ owner }: Creation): boolean => owner === "none" || owner === "any";

class Planter implements Planting {
  readonly instances: Instance[] = [];
  readonly pruned: Held[] = [];
  readonly #below = new Map<Shape, ReadonlySet<Shape>>();
  readonly #byShape = new Map<Shape, Instance[]>();
  readonly #facts: Facts;

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  plantRoots(): void {
    const { classes, uses } = this.#facts;
    const modules = classes.all.filter(({ isModule }) => isModule);
    const created = groupBy(uses.creations.filter(isRoot), ({ shape }) => shape);
    for (const shape of modules) {
      // A module that has an owner somewhere is judged there. A test may create it alone, to read a part.
      const isOwned =
        modules.some(
          (other) => this.#modulesBelow(other).has(shape) && !this.#modulesBelow(shape).has(other),
        ) || uses.creations.some((each) => each.shape === shape && !isRoot(each) && each.owner !== shape);
      const creations = created.get(shape);
      const isEscaped = uses.escaped.has(shape);
      const isOnlyBase = shape.model.isAbstract || (!isEscaped && classes.familyOf(shape).length > 1);
      // A library's modules matter only as far as the program uses them.
      if (isOwned || ((isOnlyBase || shape.source.kind !== "own") && !creations)) continue;
      const isSeen = !!creations?.every(({ owner }) => owner === "none");
      const isOutside = isEscaped || (!isSeen && this.#facts.isPublished(shape));
      this.#plant({
        shape,
        type: this.#typeOf(shape),
        origin: { kind: "root", calls: creations ?? [] },
        owners: [],
        creator: isOutside ? "outside" : isSeen ? "seen" : "unseen",
        values: creations ? this.#valuesOf(shape, creations) : UNKNOWN_VALUES,
        argumentCount: Infinity,
      });
    }
  }

  /** Scopes, and what `build` makes. One may be the owner of another, so each waits for its own. */
  plantOwned(): void {
    const { classes, uses } = this.#facts;
    const owned = uses.creations.filter((creation) => !isRoot(creation));
    const waiting = [...groupBy(owned, ({ shape }) => shape).values()].flatMap((same) => [
      ...groupBy(same, ({ owner }) => owner).values(),
    ]);
    const familyOf = ({ owner }: Creation): readonly Shape[] =>
      typeof owner === "string" ? [] : classes.familyOf(owner);
    const isReady = (creation: Creation): boolean =>
      !waiting.some(([other]) => {
        const made = [other!.shape, ...this.#modulesBelow(other!.shape)];
        return other !== creation && made.some((shape) => familyOf(creation).includes(shape));
      });

    while (waiting.length > 0) {
      const next = waiting.findIndex(([first]) => isReady(first!));
      const [calls] = waiting.splice(Math.max(next, 0), 1) as [Creation[]];
      const creation = calls[0]!;
      const { shape } = creation;
      const owners = familyOf(creation).flatMap((each) => this.#byShape.get(each) ?? []);
      this.#plant({
        shape,
        type: this.#typeOf(shape),
        origin: { kind: "call", creation, calls },
        owners,
        creator: owners[0]?.creator ?? "unknown",
        values: this.#valuesOf(shape, calls),
        argumentCount: Math.min(...calls.map(({ argumentCount }) => argumentCount)),
      });
    }
  }

  /** What any call gives a class or its superclass counts for all: a test leaves out what it does not read. */
  #valuesOf(shape: Shape, calls: readonly Creation[]): Values {
    const { creations, escaped } = this.#facts.uses;
    if (escaped.has(shape)) return UNKNOWN_VALUES;
    const related = creations.filter((each) => shape.lineage.some(({ model }) => model === each.shape.model));
    const givenBy = (some: readonly Creation[]): Values => eitherOf(some.map(({ values }) => values));
    const { sometimes } = givenBy(related);
    // A thread that attaches gets the values of the one that shares, but for those that are `Local`.
    const first = calls.filter(({ by }) => by !== "attach");
    const shared = [...(first.length > 0 ? givenBy(first).always : [])].filter(
      (name) => !markerOf(shape.slots.get(name)?.annotation, "Local"),
    );
    // A list that is given takes the place of its elements.
    const withElements = (names: Iterable<string>): Set<string> => {
      const all = new Set(names);
      for (const { name, list } of shape.slots.values())
        if (list !== undefined && all.has(list)) all.add(name);
      return all;
    };
    return {
      always: withElements([...givenBy(calls).always, ...shared]),
      sometimes: sometimes === "any" ? sometimes : withElements(sometimes),
    };
  }

  #plant(seed: Omit<Instance, "children">): Instance {
    const children = new Map<string, Instance>();
    const instance = { children, ...seed };
    this.instances.push(instance);
    remember(this.#byShape, seed.shape, () => []).push(instance);
    for (const [slot, { shape, type }] of this.#providersOf(seed.shape)) {
      const isRepeat = shape.isModule && chainOf(instance).some((above) => above.shape === shape);
      if (seed.values.always.has(slot.name) || isRepeat) continue;
      if ((this.#byShape.get(shape)?.length ?? 0) >= MAX_PLACES) {
        this.pruned.push({ holder: instance, slot });
        continue;
      }
      const child = this.#plant({
        shape,
        type,
        origin: { kind: "provider", slot },
        owners: [instance],
        creator: seed.creator,
        values: NO_VALUES,
        argumentCount: 0,
      });
      children.set(slot.name, child);
    }
    return instance;
  }

  *#providersOf({ slots }: Shape): Iterable<[Slot, Product & { kind: "class" }]> {
    for (const slot of slots.values()) {
      const product = slot.kind === "provider" ? this.#facts.productOf(slot) : undefined;
      if (product?.kind === "class") yield [slot, product];
    }
  }

  #modulesBelow(module: Shape): ReadonlySet<Shape> {
    if (this.#below.has(module)) return this.#below.get(module)!;
    const below = new Set<Shape>();
    const visit = (parent: Shape): void => {
      for (const [, { shape }] of this.#providersOf(parent)) {
        if (shape.isModule && below.size < below.add(shape).size) visit(shape);
      }
    };
    visit(module);
    this.#below.set(module, below);
    return below;
  }

  #typeOf(shape: Shape): () => Type | undefined {
    return once(() => this.#facts.types.one(this.#facts.classes.instanceTypeOf(shape)));
  }
}
