import type * as t from "@babel/types";
import type { Type } from "typescript/sync";
import { groupBy, remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import type { Classes } from "./classes.js";
import type { Instance } from "./instances.js";
import type { Slot } from "./members.js";

/** The types that members and parameters are declared with. */
export class DeclaredTypes {
  readonly #types: Types;
  readonly #written = new Map<t.Node, Type | undefined>();
  readonly #applied = new Map<string, Type | undefined>();

  /** Fetches those of all open fields and parameters: a question for each file is far faster than one for each. */
  constructor(classes: Classes, types: Types) {
    this.#types = types;
    const slots = classes.all.flatMap(({ slots: members, parameters, model }) =>
      [...members.values(), ...parameters].filter(
        (slot): slot is Slot =>
          slot?.declarer.model === model && isOpen(slot) && slot.key.type === "Identifier",
      ),
    );
    types.all(
      [...groupBy(slots, ({ declarer }) => declarer.source.path)].map((file) => this.#fetch(...file)),
    );
  }

  /** The type as the class that declares the slot has it. */
  *written({ declarer, key }: Slot): Query<Type | undefined> {
    if (!this.#written.has(key)) this.#written.set(key, yield* this.#types.at(declarer.source.path, key));
    return this.#written.get(key);
  }

  /** The type as an instance has it, after type arguments and the subclasses that narrow it. */
  of({ shape, type }: Instance, slot: Slot): Type | undefined {
    const types = this.#types;
    const isAsWritten =
      slot.kind === "parameter" ||
      (isOpen(slot) && slot.declarer.model === shape.model && !shape.model.node.typeParameters);
    if (isAsWritten) return this.#written.get(slot.key) ?? types.one(this.written(slot));
    return (
      type &&
      remember(this.#applied, `${type.id} ${slot.name}`, () =>
        types.checker.getTypeOfPropertyOfType(type, slot.name),
      )
    );
  }

  *#fetch(path: string, slots: readonly Slot[]): Query<void> {
    const found = yield* this.#types.checker.getTypeAtPosition.gen(
      path,
      slots.map(({ key }) => key.start!),
    );
    for (const [index, { key }] of slots.entries()) this.#written.set(key, found[index]);
  }
}

function isOpen({ kind }: Slot): boolean {
  return kind === "provider" || kind === "injected" || kind === "parameter";
}
