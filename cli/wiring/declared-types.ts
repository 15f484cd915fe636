import type { Type } from "typescript/sync";
import { remember } from "../maps.js";
import type { Types } from "../project/types.js";
import type { Instance } from "./instance.js";
import type { Links } from "./links.js";
import { isInjected, type Member } from "./members.js";
import { typeKeyOf } from "./type-keys.js";

/** The declared types of members and parameters. TypeScript is asked once for all that are written in the same way. */
export class DeclaredTypes {
  readonly #types: Types;
  readonly #links: Links;
  readonly #typeKeys = new Map<Member, string | undefined>();
  readonly #written = new Map<unknown, Type | undefined>();
  readonly #applied = new Map<string, Type | undefined>();

  constructor(types: Types, links: Links) {
    this.#types = types;
    this.#links = links;
  }

  /** The type as it is written in the class that declares the member. */
  written(member: Member): Type | undefined {
    const types = this.#types;
    return remember(this.#written, this.#typeKeyOf(member) ?? member.key, () =>
      types.one(types.at(member.declaringClass.source, member.key)),
    );
  }

  /** The type as an instance has it, after type arguments and the subclasses that narrow it. */
  of(instance: Instance, member: Member): Type | undefined {
    if (this.#isAsWritten(instance, member)) return this.written(member);
    const type = instance.type();
    return (
      type &&
      remember(this.#applied, `${type.id} ${member.name}`, () =>
        this.#types.checker.getTypeOfPropertyOfType(type, member.name),
      )
    );
  }

  /** Whether the syntax alone shows that two members have the same type. */
  haveSameType(first: Instance, one: Member, second: Instance, other: Member): boolean {
    const typeKey = this.#isAsWritten(first, one) ? this.#typeKeyOf(one) : undefined;
    return typeKey !== undefined && this.#isAsWritten(second, other) && typeKey === this.#typeKeyOf(other);
  }

  #isAsWritten({ classInfo }: Instance, member: Member): boolean {
    if (member.kind === "parameter" || member.list !== undefined) return true;
    if (member.kind !== "provider" && !isInjected(member)) return false;
    const { model } = member.declaringClass;
    if (model === classInfo.model) return !model.node.typeParameters;
    const isNarrowed = classInfo.hierarchy.some(
      (each) => each.model !== model && each.model.members.some(({ name }) => name === member.name),
    );
    return !isNarrowed && this.#typeKeyOf(member) !== undefined;
  }

  #typeKeyOf(member: Member): string | undefined {
    return remember(this.#typeKeys, member, () => typeKeyOf(member, this.#links));
  }
}
