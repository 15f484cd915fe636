import type { Type } from "typescript/sync";
import { remember } from "../maps.js";
import type { Types } from "./types.js";

/** A set of types, indexed by property name so that TypeScript has to compare only a few of them with a target. */
export class TypeSet {
  readonly #types: Types;
  readonly #all: readonly Type[];
  #hasUnknown: boolean | undefined;
  #byProperty: Map<string, Type[]> | undefined;

  constructor(types: Types, all: Iterable<Type>) {
    this.#types = types;
    this.#all = [...new Set(all)];
  }

  hasAssignableTo(target: Type): boolean {
    const types = this.#types;
    const required = [...types.propertiesOf(target).values()].filter((each) => !types.isOptional(each));
    const fewest = required
      .map(({ name }) => this.#thatMayHave(name))
      .reduce((best, each) => (each.length < best.length ? each : best), this.#all);
    return fewest.some((type) => types.isAssignable(type, target));
  }

  #thatMayHave(name: string): readonly Type[] {
    // Every type has the members of `Object`, and `any` has all.
    if (
      name in Object.prototype ||
      (this.#hasUnknown ??= this.#all.some((type) => this.#types.isUnknown(type)))
    )
      return this.#all;
    if (!this.#byProperty) {
      this.#byProperty = new Map();
      for (const type of this.#all)
        for (const key of this.#types.propertiesOf(type).keys())
          remember(this.#byProperty, key, () => []).push(type);
    }
    return this.#byProperty.get(name) ?? [];
  }
}
