import { ReactorDiError } from "../error.js";
import type { Holder } from "../realm.js";
import { descriptorOf } from "../wiring/members.js";
import { type Field, isInjected, nameOf, type Wiring } from "../wiring/model.js";
import { provide, read } from "../wiring/read.js";
import { type Guard, guardOf, setGuard, writeSlot } from "../wiring/slots.js";

/** The disposal behind a claim. */
export interface Claimant {
  readonly root: Holder;
  /** The latest of its claims, which leads to the others. */
  claims: Claim | undefined;
  /** Resolves or rejects after the last finalizer; not set before the first wait. */
  readonly ended: Promise<void> | undefined;
  readonly isOver: boolean;
  /** Hears of each read that may have built something. */
  notice(holder: Holder, field: Field): void;
}

/** The guard of a module that threads share. Each of its values is finalized in one of them. */
export interface SharedGuard extends Guard {
  /** Fills the slots with what other threads built and this one must finalize. */
  gather?(): void;
  finalizes?(field: Field, value: unknown): boolean;
}

/** Guards an object that is being disposed of: it reports what finalizers build, and then refuses reads. */
export class Claim implements Guard {
  readonly holder: Holder;
  readonly wiring: Wiring;
  readonly claimant: Claimant;
  /** The guard of a shared module, which goes on giving the values. */
  readonly inner: SharedGuard | undefined;
  readonly next: Claim | undefined;

  constructor(holder: Holder, wiring: Wiring, claimant: Claimant, inner: SharedGuard | undefined) {
    this.holder = holder;
    this.wiring = wiring;
    this.claimant = claimant;
    this.inner = inner;
    this.next = claimant.claims;
    claimant.claims = this;
    setGuard(holder, this);
  }

  read(self: Holder, field: Field): unknown {
    this.checkOpen(self, field, "read");
    const value = this.inner ? this.inner.read(self, field) : provide(self, field);
    if (!this.claimant.isOver) this.claimant.notice(this.holder, field);
    return value;
  }

  checkAssign(self: Holder, field: Field): void {
    if (!isInjected(field)) this.checkOpen(self, field, "replaced");
    this.inner?.checkAssign?.(self, field);
  }

  /** Sends the reads of a field here. */
  watch(field: Field): void {
    if (!writeSlot(this.holder, field.slot, null)) watchFrozen(field);
  }

  /** Lets go of what was built, so that later reads throw. */
  seal(): void {
    for (const field of this.wiring.builders) if (this.seals(field)) this.watch(field);
  }

  /** A component may outlive its module as mere data, so its harmless `@cached` getters go on working. */
  private seals({ strategy, factory }: Field): boolean {
    return strategy !== undefined || this.holder === this.claimant.root || !!factory?.dispose;
  }

  private checkOpen(self: Holder, field: Field, verb: string): void {
    if (!this.claimant.isOver || !this.seals(field)) return;
    throw new ReactorDiError(
      "DISPOSED",
      `${nameOf(self)}.${field.name} was ${verb} after its module was disposed of. Finish the work before dispose(), or create a new module.`,
    );
  }
}

// Not `instanceof`: the claim may come from another copy of the runtime.
export function isClaim(guard: Guard | undefined): guard is Claim {
  return guard !== undefined && "claimant" in guard;
}

export function isClaimed(holder: Holder): boolean {
  return isClaim(guardOf(holder));
}

const watchers = /* @__PURE__ */ new WeakSet<object>();

/** The slots of a frozen object cannot be emptied, so its class's getter must look past them. */
function watchFrozen({ declarer, name, slot }: Field): void {
  const descriptor = descriptorOf(declarer, name)!;
  const usual = descriptor.get!;
  if (watchers.has(usual)) return;
  function get(this: Holder): unknown {
    return Object.isExtensible(this) ? usual.call(this) : read(this, slot);
  }
  watchers.add(get);
  Object.defineProperty(declarer, name, { ...descriptor, get });
}
