import { ABSENT, type Holder } from "../realm.js";
import { builtBy } from "../usage/contents.js";
import { realOf, stateIn } from "../wiring/identity.js";
import { type Field, keepsWhatItBuilds, nameOf, wiringOf } from "../wiring/model.js";
import { outcomeOf } from "../wiring/promises.js";
import { noteOf } from "../wiring/slots.js";
import { isBorrowed } from "./borrowed.js";
import { Claim, type Claimant, claimOn } from "./claim.js";
import { finalize, isReference } from "./finalizer.js";
import { sortSteps } from "./order.js";
import { hasWork, type Step, stepFor, takesOn } from "./steps.js";

/** A note on a module: the disposals that `restore()` has started in it and that have not ended well. */
export const DISCARDED = /* @__PURE__ */ Symbol.for("reactor-di.discarded");

/** One run of finalizers. It has a step for every field that is or may yet be built. */
export class Disposal implements Claimant {
  readonly root: Holder;
  ended: Promise<void> | undefined;
  isOver = false;
  /** Once sorted, each comes after all that it uses, so they are taken from the end. */
  #steps: Step[] = [];
  #isSorted = false;
  /** The steps that have a finalizer to run or a promise to wait for. */
  readonly #due = new Set<Step>();
  /** No step from here on has anything left to do. */
  #cursor = 0;
  readonly #claims: Claim[] = [];
  /** Runs that began earlier and may use what this one closes. */
  readonly #earlier: Promise<unknown>[] = [];
  readonly #failures: unknown[] = [];

  constructor(root: Holder) {
    this.root = root;
  }

  /** Takes on all that an object builds, at any depth. */
  cover(holder: Holder): void {
    for (const ended of (noteOf(holder, DISCARDED)?.value ?? []) as Iterable<Promise<void>>) {
      this.#earlier.push(ended.catch(({ errors }: AggregateError) => this.#failures.push(...errors)));
    }
    this.#claims.push(new Claim(holder, this));
    const state = stateIn(holder);
    for (const field of wiringOf(holder)!.fields.values()) {
      if (keepsWhatItBuilds(field)) this.add(stepFor(holder, field, builtBy(state, field)));
    }
  }

  add(step: Step): void {
    this.#examine(step);
    if (hasWork(step)) this.#due.add(step);
    this.#cursor = this.#steps.push(step);
    this.#isSorted = false;
  }

  /** Puts the steps in order, if there is a choice. That allows for what is not built yet, so it lasts. */
  sort(): void {
    if (this.#isSorted || this.#due.size < 2) return;
    this.#steps = sortSteps(this.#steps, this.root, this.#claims.length === 1);
    this.#cursor = this.#steps.length;
    this.#isSorted = true;
  }

  notice(holder: Holder, field: Field): void {
    const step = this.#steps.find((other) => other.field === field && other.holder === holder);
    if (step?.value === ABSENT) this.#fill(step, builtBy(stateIn(holder), field));
  }

  /** Runs the finalizers one at a time. Synchronous ones follow each other with no wait. */
  async run(): Promise<void> {
    for (;;) {
      while (this.#earlier.length > 0) await this.#earlier.shift();
      const step = this.#next();
      if (!step) break;
      try {
        const wait = step.settling ?? this.#perform(step);
        if (wait !== undefined) await wait;
      } catch (failure) {
        this.#failures.push(failure);
      }
    }
    this.isOver = true;
    this.#steps = [];
    for (const claim of this.#claims) claim.seal();
    if (this.#failures.length > 0) throw failureOf(this.root, this.#failures);
  }

  #next(): Step | undefined {
    this.sort();
    while (this.#cursor > 0) {
      const step = this.#steps[--this.#cursor]!;
      this.#due.delete(step);
      if (hasWork(step)) return step;
      if (step.value !== ABSENT && step.state === "waiting") step.state = "passed";
    }
    return undefined;
  }

  #perform(step: Step): unknown {
    const { holder, field, value, option, disposer } = step;
    step.state = "passed";
    if ((isReference(value) && !takesOn(step, this.#steps)) || (!option && this.#isBorrowed(step)))
      return undefined;
    step.state = "finalized";
    if (claimOn(holder)?.inner?.finalizes(field, value) === false) return undefined;
    return option ? option(value) : finalize(value as Holder, disposer!);
  }

  /** Follows a pending promise, and covers what a module or component has built in turn. */
  #examine(step: Step): void {
    const { field, value, option } = step;
    if (option === false || value === ABSENT) return;
    if (field.make && outcomeOf(value)?.state === "pending") {
      step.settling = (value as Promise<unknown>).then(
        (result) => this.#fill(step, result),
        // A factory that fails has nothing to finalize, and its readers get the error.
        () => this.#fill(step, ABSENT),
      );
    } else if (wiringOf(value)?.builds && !this.#isBorrowed(step)) {
      const object = realOf(value as Holder);
      const other = claimOn(object)?.claimant;
      if (!other) this.cover(object);
      else if (other.ended && !other.isOver && other !== this)
        this.#earlier.push(other.ended.catch(() => {}));
    }
  }

  /** Takes in a value that came after the run began. It gets a turn even if its own has passed. */
  #fill(step: Step, value: unknown): void {
    Object.assign(step, stepFor(step.holder, step.field, value));
    this.#examine(step);
    if (hasWork(step)) this.#due.add(step);
    this.#cursor = Math.max(this.#cursor, this.#steps.indexOf(step) + 1);
  }

  /** Only a getter can pass off someone else's object as its own. */
  #isBorrowed({ holder, field, value }: Step): boolean {
    return !!field.make && isBorrowed(this.root, holder, field.name, value as Holder);
  }
}

export function failureOf(root: Holder, failures: readonly unknown[]): AggregateError {
  return new AggregateError(failures, `${failures.length} of the finalizers of ${nameOf(root)} failed.`);
}
