import { definitionOf } from "../../engine/definition.js";
import { isDependency } from "../../engine/field.js";
import type { Instance } from "../../engine/objects.js";
import { isPromise, outcomeOf } from "../../fields/promises.js";
import { isAssigned, peek } from "../values.js";
import { isPerThread, isShared } from "../fields.js";
import type { Member, Session } from "../session.js";
import { isReference } from "./rows.js";

/**
 * The values that are no data, because each thread gets its own from some member: `Local` ones,
 * and the promises of `@cached` getters. Data that holds one crosses with the member in its place.
 */
export class Sources {
  readonly #session: Session;
  readonly #root: Instance | undefined;
  /** Those that the session has not seen. */
  readonly #found = new Map<object, Member>();
  readonly #scanned = new Set<Instance>();

  constructor(session: Session, root: Instance | undefined) {
    this.#session = session;
    this.#root = root;
    for (const member of session.unwatched) this.#note(member);
  }

  of(value: object): Member | undefined {
    return this.#session.sources.get(value) ?? this.#found.get(value);
  }

  /** Finds them in an object that has not crossed yet, and in what it has built, before any is taken for data. */
  scan(holder: Instance): void {
    const definition = definitionOf(holder);
    if (!definition || this.#scanned.has(holder) || this.#session.addresses.has(holder)) return;
    this.#scanned.add(holder);
    for (const field of definition.fields) {
      const isLookedUp = holder === this.#root && isDependency(field) && !isAssigned(holder, field);
      if (isPerThread(definition, field) || isLookedUp) this.#note({ holder, field });
      if (!isShared(definition, field)) continue;
      const held = peek(holder, field);
      if (isPromise(held)) this.#note({ holder, field });
      const value = isPromise(held) ? outcomeOf(held)?.value : held;
      if (isReference(value) && !this.of(value)) this.scan(value as Instance);
    }
  }

  #note(member: Member): void {
    const held = peek(member.holder, member.field);
    if (isReference(held) && !this.#found.has(held)) this.#found.set(held, member);
  }
}
