import { ABSENT, type Holder, NOTES } from "../realm.js";
import type { Field, Wiring } from "../wiring/model.js";
import { guardOf, noteOf, stateOf } from "../wiring/slots.js";
import { Agenda, type Step, stepFor } from "./agenda.js";
import { isBorrowed } from "./borrowed.js";
import { Claim, type Claimant, isClaim, type SharedGuard } from "./claim.js";
import { builtBy, isWithin, wiringIn } from "./contents.js";
import { disposerIn, isReference } from "./finalizer.js";
import { outlineOf } from "./outline.js";

/** A note on a module: the disposals that `restore()` has started in it and that have not ended well. */
export const DISCARDED = /* @__PURE__ */ Symbol.for("reactor-di.discarded");

/** Finds all that a disposal must finalize, puts it on an agenda, and keeps that up to date. */
export class Plan {
  readonly agenda: Agenda;
  /** Runs that began earlier and may use what this one closes. Each gives the failures that it leaves to this one. */
  readonly earlier: Promise<readonly unknown[]>[] = [];
  // Not `#private`: a reactive proxy may wrap this object.
  private readonly claimant: Claimant;
  /** Objects that were assigned to fields, which their classes know nothing of. */
  private readonly assigned: Holder[] = [];

  constructor(claimant: Claimant) {
    this.claimant = claimant;
    this.agenda = new Agenda(claimant.root);
  }

  /** Takes on all that the root builds, but for the objects that are `finalized` already. */
  cover(wiring: Wiring, finalized: readonly unknown[]): void {
    const { agenda, claimant } = this;
    this.noteAssigned(claimant.root);
    this.list(claimant.claims ?? this.claim(claimant.root, wiring), agenda.steps);
    for (const step of agenda.steps) if (finalized.includes(step.value)) step.state = "finalized";
    if (this.assigned.some((value) => this.isInside(value))) agenda.doubt();
    agenda.begin();
  }

  /** Takes on values that their holders are about to forget. The order is read while they still have them. */
  adopt(steps: readonly Step[]): void {
    for (const step of steps) {
      this.examine(step, this.agenda.steps);
      this.agenda.steps.push(step);
    }
    this.agenda.sort();
  }

  notice(holder: Holder, field: Field): void {
    const { slot } = field;
    const step = this.agenda.steps.findLast((other) => other.field.slot === slot && other.holder === holder);
    if (step?.value === ABSENT) this.fill(step, builtBy(holder, field));
  }

  /** Starts a step's finalizer, if it has one, and gives what there is to wait for. */
  perform(step: Step): unknown {
    const { field, value, option, settling } = step;
    if (settling) return settling;
    step.state = "passed";
    const disposer = option === undefined ? disposerIn(value) : undefined;
    if (!(option || disposer) || (isReference(value) && !this.agenda.takesOn(step))) return undefined;
    if (disposer && this.isBorrowed(step)) return undefined;
    step.state = "finalized";
    if (step.shared?.finalizes?.(field, value) === false) return undefined;
    return option ? option(value) : disposer!.call(value);
  }

  private claim(holder: Holder, wiring: Wiring): Claim {
    const discarded = noteOf(holder, DISCARDED)?.value as Set<Promise<void>> | undefined;
    for (const ended of discarded ?? []) this.earlier.push(failuresOf(ended));
    const guard: SharedGuard | undefined = guardOf(holder);
    guard?.gather?.();
    return new Claim(holder, wiring, this.claimant, guard);
  }

  /** Adds a step for each field of a claimed object, at any depth. */
  private list(claim: Claim, steps: Step[]): void {
    const { holder, wiring } = claim;
    const { fields, isCircular } = outlineOf(wiring).sequence;
    // An undecorated subclass may have getters that the plugins never saw.
    if (isCircular || Object.getPrototypeOf(holder) !== wiring.prototype) this.agenda.doubt();
    for (const field of fields) {
      const step = stepFor(holder, field, builtBy(holder, field), claim.inner);
      if (step.value === ABSENT) claim.watch(field);
      else this.examine(step, steps);
      steps.push(step);
    }
  }

  /** Follows a pending promise, and adds to `steps` what a module or component has built in turn. */
  private examine(step: Step, steps: Step[]): void {
    const { field, value, option } = step;
    if (stateOf(value) === "pending") {
      const settling = (value as Promise<unknown>).then(
        (result) => this.fill(step, result),
        // A factory that fails has nothing to finalize, and its readers get the error.
        () => this.fill(step, ABSENT),
      );
      if (option !== false) step.settling = settling;
      return;
    }
    const wiring = wiringIn(value);
    if (!wiring) return;
    const object = value as Holder;
    this.noteAssigned(object);
    // What comes from `build(this, Class)` looks up whatever it likes.
    if (field.factory && isWithin(object, this.claimant.root)) this.agenda.doubt();
    if (wiring.builders.length === 0 || option === false || this.isBorrowed(step)) return;

    const guard = guardOf(object);
    if (!isClaim(guard)) return this.list(this.claim(object, wiring), steps);
    const { ended, isOver } = guard.claimant;
    if (ended && !isOver && guard.claimant !== this.claimant)
      this.earlier.push(failuresOf(ended).then(() => []));
  }

  /** Takes in a value that came after the run began. */
  private fill(step: Step, value: unknown): void {
    step.value = value;
    step.settling = undefined;
    if (value === ABSENT || this.claimant.isOver) return;
    const inner: Step[] = [];
    this.examine(step, inner);
    this.agenda.reopen(step, inner);
  }

  private noteAssigned(object: Holder): void {
    for (let note = object[NOTES]; note; note = note.next) {
      if (note.assigned && isReference(note.value)) this.assigned.push(note.value);
    }
  }

  /** Whether `value` was built inside the root, or can look things up there. */
  private isInside(value: Holder): boolean {
    if (wiringIn(value) && isWithin(value, this.claimant.root)) return true;
    return this.agenda.steps.some((step) => step.value === value);
  }

  /** Only a getter can pass off someone else's object as its own. */
  private isBorrowed({ holder, field, value }: Step): boolean {
    return !!field.factory && isBorrowed(this.claimant.root, holder, field.name, value as Holder);
  }
}

function failuresOf(ended: Promise<void>): Promise<readonly unknown[]> {
  return ended.then(
    () => [],
    (error: AggregateError) => error.errors as unknown[],
  );
}
