import { definitionOf } from "../../engine/definition.js";
import { isDependency } from "../../engine/field.js";
import { type Instance, isReference } from "../../engine/objects.js";
import { isPromise, outcomeOf } from "../../fields/promises.js";
import { isPerThread, isShared } from "../fields.js";
import type { Member, Session } from "../session.js";
import { isAssigned, peek } from "../values.js";

/**
 * Recognizes the values that each thread has its own of: those of `Local` members, and the promises of
 * `@cached` getters. Where data holds such a value, the encoder writes a reference to its member instead.
 */
export class PerThreadValues {
  readonly #session: Session;
  readonly #root: Instance | undefined;
  /** The values that are not among the session's `perThreadValues`. */
  readonly #found = new Map<object, Member>();
  readonly #scanned = new Set<Instance>();

  constructor(session: Session, root: Instance | undefined) {
    this.#session = session;
    this.#root = root;
    for (const member of session.unobservedMembers) this.#note(member);
  }

  memberOf(value: object): Member | undefined {
    return this.#session.perThreadValues.get(value) ?? this.#found.get(value);
  }

  /** Finds such values in an instance that is not shared yet, and in what it has built, before they are encoded. */
  scan(instance: Instance): void {
    const definition = definitionOf(instance);
    if (!definition?.fields.length || this.#scanned.has(instance) || this.#session.addresses.has(instance))
      return;
    this.#scanned.add(instance);
    for (const field of definition.fields) {
      const isLookedUp = instance === this.#root && isDependency(field) && !isAssigned(instance, field);
      if (isPerThread(definition, field) || isLookedUp) this.#note({ instance, field });
      if (!isShared(definition, field)) continue;
      const held = peek(instance, field);
      if (isPromise(held)) this.#note({ instance, field });
      const value = isPromise(held) ? outcomeOf(held)?.value : held;
      if (isReference(value) && !this.memberOf(value)) this.scan(value);
    }
  }

  #note(member: Member): void {
    const held = peek(member.instance, member.field);
    if (isReference(held) && !this.#found.has(held)) this.#found.set(held, member);
  }
}
