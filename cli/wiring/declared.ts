import type { Type } from "typescript/sync";
import { remember } from "../maps.js";
import type { Types } from "../project/types.js";
import type { Instance } from "./instance.js";
import type { Links } from "./links.js";
import { isAsking, type Slot } from "./members.js";
import { spellingOf } from "./spelling.js";

/** The types that members and parameters are declared with. The checker is asked once for each spelling. */
export class DeclaredTypes {
  readonly #types: Types;
  readonly #links: Links;
  readonly #spellings = new Map<Slot, string | undefined>();
  readonly #written = new Map<unknown, Type | undefined>();
  readonly #applied = new Map<string, Type | undefined>();

  constructor(types: Types, links: Links) {
    this.#types = types;
    this.#links = links;
  }

  /** The type as the class that declares the slot has it. */
  written(slot: Slot): Type | undefined {
    const types = this.#types;
    return remember(this.#written, this.#spellingOf(slot) ?? slot.key, () =>
      types.one(types.at(slot.declarer.source, slot.key)),
    );
  }

  /** The type as an instance has it, after type arguments and the subclasses that narrow it. */
  of(instance: Instance, slot: Slot): Type | undefined {
    if (this.#isAsWritten(instance, slot)) return this.written(slot);
    const type = instance.type();
    return (
      type &&
      remember(this.#applied, `${type.id} ${slot.name}`, () =>
        this.#types.checker.getTypeOfPropertyOfType(type, slot.name),
      )
    );
  }

  /** Whether two slots have one type, as far as that shows without the checker. */
  areAlike(first: Instance, one: Slot, second: Instance, other: Slot): boolean {
    const spelling = this.#isAsWritten(first, one) ? this.#spellingOf(one) : undefined;
    return spelling !== undefined && this.#isAsWritten(second, other) && spelling === this.#spellingOf(other);
  }

  #isAsWritten({ shape }: Instance, slot: Slot): boolean {
    if (slot.kind === "parameter" || slot.list !== undefined) return true;
    if (slot.kind !== "provider" && !isAsking(slot)) return false;
    const { model } = slot.declarer;
    if (model === shape.model) return !model.node.typeParameters;
    const isNarrowed = shape.lineage.some(
      (each) => each.model !== model && each.model.members.some(({ name }) => name === slot.name),
    );
    return !isNarrowed && this.#spellingOf(slot) !== undefined;
  }

  #spellingOf(slot: Slot): string | undefined {
    return remember(this.#spellings, slot, () => spellingOf(slot, this.#links));
  }
}
