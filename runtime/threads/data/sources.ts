import type { Holder } from "../../realm.js";
import { isPromise, outcomeOf } from "../../wiring/promises.js";
import { isInjected, wiringOf } from "../../wiring/model.js";
import { noteOf, peek } from "../../wiring/slots.js";
import { isPerThread, isShared } from "../fields.js";
import type { Member, Session } from "../session.js";
import { isReference } from "./rows.js";

/**
 * The values that are no data, because each thread gets its own from some member: `Local` ones,
 * and the promises of `@cached` getters. Data that holds one crosses with the member in its place.
 */
export class Sources {
  readonly #session: Session;
  readonly #root: Holder | undefined;
  /** Those that the session has not seen. */
  readonly #found = new Map<object, Member>();
  readonly #scanned = new Set<Holder>();

  constructor(session: Session, root: Holder | undefined) {
    this.#session = session;
    this.#root = root;
    for (const member of session.unwatched) this.#note(member);
  }

  of(value: object): Member | undefined {
    return this.#session.sources.get(value) ?? this.#found.get(value);
  }

  /** Finds them in an object that has not crossed yet, and in what it has built, before any is taken for data. */
  scan(holder: Holder): void {
    const wiring = wiringOf(holder);
    if (!wiring || this.#scanned.has(holder) || this.#session.addresses.has(holder)) return;
    this.#scanned.add(holder);
    for (const field of wiring.fields.values()) {
      const isLookedUp = holder === this.#root && isInjected(field) && !noteOf(holder, field.slot)?.assigned;
      if (isPerThread(wiring, field) || isLookedUp) this.#note({ holder, field });
      if (!isShared(wiring, field)) continue;
      const held = peek(holder, field.slot);
      if (isPromise(held)) this.#note({ holder, field });
      const value = isPromise(held) ? outcomeOf(held)?.value : held;
      if (isReference(value) && !this.of(value)) this.scan(value as Holder);
    }
  }

  #note(member: Member): void {
    const held = peek(member.holder, member.field.slot);
    if (isReference(held) && !this.#found.has(held)) this.#found.set(held, member);
  }
}
