import type { Type } from "typescript/sync";
import { remember } from "../maps.js";
import { isInLibrary } from "../project/packages.js";
import type { Types } from "../project/types.js";
import type { Source } from "../source/index.js";
import { Assignments } from "./assignments.js";
import { Classes, type Shape } from "./classes.js";
import { findUses, type Uses } from "./creations.js";
import { DeclaredTypes } from "./declared.js";
import { chainOf, type Facts, findInstances, type Instance } from "./instances.js";
import type { Slot } from "./members.js";
import { findProducts, type Product } from "./products.js";
import { type Resolution, Resolver } from "./resolve.js";
import { mayGive } from "./values.js";

export interface Need {
  readonly instance: Instance;
  readonly slot: Slot;
  readonly resolution: Resolution;
}

/** How a whole program is wired: the model that `check` judges and `graph` draws. */
export class Wiring implements Facts {
  readonly sources: readonly Source[];
  readonly types: Types;
  readonly classes: Classes;
  readonly uses: Uses;
  readonly productOf: (provider: Slot) => Product;
  readonly isPublished: (module: Shape) => boolean;
  readonly instances: readonly Instance[];
  readonly resolver: Resolver = new Resolver(this);
  readonly #assignments: Assignments;
  readonly #declared: DeclaredTypes;
  readonly #classOfType = new Map<Type, Shape | undefined>();
  #needs: readonly Need[] | undefined;

  /** `isComposite` says that other TypeScript projects are built on this one. */
  constructor(sources: readonly Source[], types: Types, isComposite: boolean) {
    this.sources = sources;
    this.types = types;
    this.classes = new Classes(sources, types);
    this.uses = findUses(sources, this.classes, types);
    this.#declared = new DeclaredTypes(this.classes, types);
    this.productOf = findProducts(this.classes, types, this.#declared);
    this.isPublished = ({ source }) => isComposite || isInLibrary(source.path);
    this.instances = findInstances(this);
    this.#assignments = new Assignments(sources, this.classes, types);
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
    return this.#declared.of(instance, slot);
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
    return this.#assignments.mayAssign(instance, name);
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
