import type { Type } from "typescript/sync";
import { once, remember } from "../maps.js";
import type { Program } from "../project/program.js";
import type { Types } from "../project/types.js";
import type { Source } from "../source/source.js";
import { Assignments } from "./assignments.js";
import { Classes, type Shape } from "./classes.js";
import { type Creation, findUses, type Uses } from "./creations.js";
import { DeclaredTypes } from "./declared.js";
import { chainOf, type Held, type Instance } from "./instance.js";
import { Links } from "./links.js";
import type { Slot } from "./members.js";
import { type Facts, plant } from "./plant.js";
import { type Product, Products } from "./products.js";
import { type Resolution, Resolver, type Typing } from "./resolve.js";
import { Steps } from "./steps.js";
import { eitherOf, mayGive } from "./values.js";

export interface Need {
  readonly instance: Instance;
  readonly slot: Slot;
  readonly resolution: Resolution;
}

/** How a whole program is wired: the model that `check` judges and `graph` draws. */
export class Wiring implements Facts, Typing {
  readonly program: Program;
  /** The user's own files. */
  readonly sources: readonly Source[];
  readonly types: Types;
  readonly classes: Classes;
  readonly uses: Uses;
  readonly instances: readonly Instance[];
  readonly pruned: readonly Held[];
  readonly resolver: Resolver = new Resolver(this);
  readonly steps: Steps = new Steps(this.resolver);
  readonly declared: DeclaredTypes;
  readonly #products: Products;
  readonly #assignments: Assignments;
  readonly #classOfType = new Map<Type, Shape | undefined>();
  #needs: readonly Need[] | undefined;

  constructor(program: Program) {
    const { types, sources, imports } = program;
    const links = new Links(sources, imports);
    this.program = program;
    this.sources = [...sources.values()].filter(({ kind }) => kind === "own");
    this.types = types;
    this.classes = new Classes(sources, types, links);
    this.uses = findUses(this.sources, this.classes, types, links);
    this.declared = new DeclaredTypes(types, links);
    this.#products = new Products(program, this.classes, this.declared, links);
    this.#assignments = new Assignments(this.sources, this.classes, types);
    ({ instances: this.instances, pruned: this.pruned } = plant(this));
  }

  productOf(provider: Slot): Product {
    return this.#products.of(provider);
  }

  /** What some calls make, with no owner. Only modules are planted so. */
  alone(calls: readonly Creation[]): Instance {
    const { shape } = calls[0]!;
    return {
      shape,
      type: once(() => this.types.one(this.classes.instanceTypeOf(shape))),
      origin: { kind: "root", calls },
      owners: [],
      creator: "seen",
      values: eitherOf(calls.map(({ values }) => values)),
      argumentCount: Infinity,
      children: new Map(),
    };
  }

  /** Whether code outside this program may use a module. */
  isPublished({ source }: Shape): boolean {
    return this.program.isShared(source.path) || !!this.types.packages.of(source.path)?.isLibrary;
  }

  /** The open fields and parameters that an object must get from elsewhere. */
  dependenciesOf({ shape, argumentCount }: Instance): Slot[] {
    const slots = shape.parameters.slice(argumentCount).filter((slot) => slot !== undefined);
    for (const slot of shape.slots.values()) if (slot.kind === "injected") slots.push(slot);
    return slots;
  }

  /** Every dependency of every object, with where it comes from. */
  get needs(): readonly Need[] {
    return (this.#needs ??= this.instances.flatMap((instance) =>
      this.dependenciesOf(instance).map((slot) => ({
        instance,
        slot,
        resolution: this.resolver.resolve(instance, slot),
      })),
    ));
  }

  /** The declared type of a slot, with the type arguments that the instance has. */
  typeOf(instance: Instance, slot: Slot): Type | undefined {
    return this.declared.of(instance, slot);
  }

  /** The class of this project that a type is an instance of. */
  classOf(type: Type): Shape | undefined {
    return remember(this.#classOfType, type, () =>
      this.types.isConstructor(type) ? undefined : this.types.one(this.classes.find(type)),
    );
  }

  /** Whether a value of some type may have a member that the type lacks, by being of a subclass. */
  subclassOffers(type: Type, name: string): boolean {
    const shape = this.classOf(this.types.withoutNull(type));
    return !!shape && this.classes.familyOf(shape).some(({ slots }) => slots.has(name));
  }

  /** Whether a member may be given a value, as its object is created or later. */
  mayBeGiven(instance: Instance, name: string): boolean {
    return mayGive(instance.values, name) || this.mayBeAssigned(instance, name);
  }

  mayBeAssigned(instance: Instance, name: string): boolean {
    return this.#assignments.mayAssign(instance, instance.shape.slots.get(name)?.list ?? name);
  }

  /** The steps from the outermost module to an object. */
  pathTo(instance: Instance): string[] {
    return chainOf(instance)
      .toReversed()
      .flatMap(({ origin, owners: [owner], shape }) => {
        if (origin.kind === "root") return [];
        if (origin.kind === "provider") return [`${owner!.shape.name}.${origin.slot.name}`];
        return [`${origin.creation.by}(${owner?.shape.name ?? "?"}, ${shape.name})`];
      });
  }
}
