import { fault } from "../fault.js";
import type { Holder } from "../realm.js";
import { stateOf } from "../wiring/identity.js";
import { type Field, isInjected, nameOf, wiringOf } from "../wiring/model.js";
import { provide } from "../wiring/read.js";
import { GUARD, type Guard, guardOf, writeNote } from "../wiring/slots.js";
import { slotsOf } from "../wiring/state.js";

/** The disposal behind a claim. */
export interface Claimant {
  readonly root: Holder;
  /** Resolves or rejects after the last finalizer; not set before the first wait. */
  readonly ended: Promise<void> | undefined;
  readonly isOver: boolean;
  /** Hears of each read that may have built something. */
  notice(holder: Holder, field: Field): void;
}

/** The guard of a module that threads share. Each of its values is finalized in one of them. */
export interface SharedGuard extends Guard {
  /** Fills the slots with what other threads built and this one must finalize. */
  gather(): void;
  finalizes(field: Field, value: unknown): boolean;
}

/** Guards an object that is being disposed of: it reports what finalizers build, and then refuses reads. */
export class Claim implements Guard {
  readonly claimant: Claimant;
  /** The guard of a shared module, which goes on giving the values. */
  readonly inner: SharedGuard | undefined;
  readonly #holder: Holder;

  constructor(holder: Holder, claimant: Claimant) {
    this.claimant = claimant;
    this.inner = guardOf(holder) as SharedGuard | undefined;
    this.#holder = holder;
    this.inner?.gather();
    writeNote(holder, GUARD, this);
  }

  read(self: Holder, field: Field): unknown {
    this.#checkOpen(self, field, "read");
    const value = this.inner ? this.inner.read(self, field) : provide(self, field);
    this.claimant.notice(this.#holder, field);
    return value;
  }

  checkAssign(self: Holder, field: Field): void {
    this.#checkOpen(self, field, "replaced");
    this.inner?.checkAssign(self, field);
  }

  /** Lets go of what was built, so that later reads throw. */
  seal(): void {
    const slots = slotsOf(stateOf(this.#holder));
    for (const field of wiringOf(this.#holder)!.fields.values())
      if (this.#seals(field)) slots[field.slot] = null;
  }

  /** A component may outlive its module as mere data, so its harmless `@cached` getters go on working. */
  #seals(field: Field): boolean {
    return !isInjected(field) && (!!field.strategy || this.#holder === this.claimant.root || !!field.dispose);
  }

  #checkOpen(self: Holder, field: Field, verb: string): void {
    if (!this.claimant.isOver || !this.#seals(field)) return;
    const label = `${nameOf(self)}.${field.name}`;
    throw fault("DISPOSED", label, (say) => say.disposed(label, verb));
  }
}

export function claimOn(holder: Holder): Claim | undefined {
  const guard = guardOf(holder);
  // Not `instanceof`: the claim may come from another copy of the runtime.
  return guard && "claimant" in guard ? (guard as Claim) : undefined;
}
