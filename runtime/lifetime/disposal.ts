import { ABSENT, type Holder, NOTES } from "../realm.js";
import { type Field, nameOf, type Wiring } from "../wiring/model.js";
import { guardOf, noteOf, stateOf } from "../wiring/slots.js";
import { Agenda, type Step, stepFor } from "./agenda.js";
import { isBorrowed } from "./borrowed.js";
import { Claim, type Claimant, isClaim, type SharedGuard } from "./claim.js";
import { builtBy, isWithin, wiringIn } from "./contents.js";
import { disposerOf, isReference } from "./finalizer.js";
import { outlineOf } from "./outline.js";

/** A note on a module: the disposals that `restore()` has started in it and that have not ended well. */
export const DISCARDED = /* @__PURE__ */ Symbol.for("reactor-di.discarded");

/** One run of finalizers. No member is `#private`, since a reactive proxy may wrap it. */
export class Disposal implements Claimant {
  readonly root: Holder;
  ended: Promise<void> | undefined = undefined;
  isOver = false;
  private readonly agenda: Agenda;
  private readonly claims: Claim[] = [];
  /** Objects that were assigned to fields, which their classes know nothing of. */
  private readonly assigned: Holder[] = [];
  /** Runs that began earlier and may use what this one closes. Each gives the failures that it leaves to this one. */
  private readonly earlier: Promise<readonly unknown[]>[] = [];

  constructor(root: Holder) {
    this.root = root;
    this.agenda = new Agenda(root);
  }

  /** Takes on all that `root` has built. */
  claimRoot(wiring: Wiring): void {
    this.noteAssigned(this.root);
    this.claim(this.root, wiring, this.agenda.steps);
  }

  /** Takes on values that their holders are about to forget. The order is read while they still have them. */
  adopt(steps: readonly Step[]): void {
    for (const step of steps) {
      this.examine(step, this.agenda.steps);
      this.agenda.steps.push(step);
    }
    this.agenda.sort();
  }

  /** Runs the finalizers one at a time. Synchronous ones follow each other with no wait. */
  async run(): Promise<void> {
    const { agenda, assigned, earlier, root } = this;
    const failures: unknown[] = [];
    if (assigned.some((value) => this.isInside(value))) agenda.doubt();
    agenda.begin();
    for (;;) {
      if (earlier.length > 0) failures.push(...(await Promise.all(earlier.splice(0))).flat());
      const step = agenda.next();
      if (!step) break;
      try {
        const result = step.settling ?? this.finalize(step);
        if (result !== undefined) await result;
      } catch (failure) {
        failures.push(failure);
      }
    }
    this.isOver = true;
    for (const claim of this.claims) claim.seal();
    agenda.steps = [];
    if (failures.length > 0)
      throw new AggregateError(failures, `${failures.length} of the finalizers of ${nameOf(root)} failed.`);
  }

  notice(holder: Holder, field: Field): void {
    const { slot } = field;
    const step = this.agenda.steps.findLast((other) => other.field.slot === slot && other.holder === holder);
    if (step?.value === ABSENT) this.fill(step, builtBy(holder, field));
  }

  /** Adds a step for each field of `holder`, at any depth, unless it is being disposed of already. */
  private claim(holder: Holder, wiring: Wiring, steps: Step[]): void {
    const guard = guardOf(holder);
    if (isClaim(guard)) {
      const { ended, isOver } = guard.claimant;
      if (ended && !isOver && guard.claimant !== this) this.earlier.push(failuresOf(ended).then(() => []));
      return;
    }
    const discarded = noteOf(holder, DISCARDED)?.value as Set<Promise<void>> | undefined;
    if (discarded) this.earlier.push(...[...discarded].map(failuresOf));

    (guard as SharedGuard | undefined)?.gather?.();
    const claim = new Claim(holder, wiring, this, guard);
    this.claims.push(claim);
    const { fields, isCircular } = outlineOf(wiring).sequence;
    // An undecorated subclass may have getters that the plugins never saw.
    if (isCircular || Object.getPrototypeOf(holder) !== wiring.prototype) this.agenda.doubt();
    for (const field of fields) {
      const step = stepFor(holder, field, builtBy(holder, field), guard);
      if (step.value === ABSENT) claim.watch(field);
      else this.examine(step, steps);
      steps.push(step);
    }
  }

  /** Follows a pending promise, and adds to `steps` what a module or component has built in turn. */
  private examine(step: Step, steps: Step[]): void {
    const { holder, field, value, option } = step;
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
    if (field.factory && isWithin(object, this.root)) this.agenda.doubt();
    if (wiring.builders.length === 0 || option === false) return;
    if (!field.factory || !isBorrowed(this.root, holder, field.name, object))
      this.claim(object, wiring, steps);
  }

  /** Takes in a value that came after the run began. */
  private fill(step: Step, value: unknown): void {
    step.value = value;
    step.settling = undefined;
    if (value === ABSENT || this.isOver) return;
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
    return (
      this.agenda.steps.some((step) => step.value === value) ||
      (!!wiringIn(value) && isWithin(value, this.root))
    );
  }

  /** Starts a step's finalizer, if it has one, and gives what there is to wait for. */
  private finalize(step: Step): unknown {
    const { holder, field, value, option } = step;
    step.state = "passed";
    const disposer = option === undefined ? disposerOf(value) : undefined;
    if (!(option || disposer) || (isReference(value) && !this.agenda.takesOn(step))) return undefined;
    if (disposer && field.factory && isBorrowed(this.root, holder, field.name, value as Holder))
      return undefined;
    step.state = "finalized";
    if (step.shared?.finalizes?.(field, value) === false) return undefined;
    return option ? option(value) : disposer!.call(value);
  }
}

function failuresOf(ended: Promise<void>): Promise<readonly unknown[]> {
  return ended.then(
    () => [],
    (error: AggregateError) => error.errors as unknown[],
  );
}
