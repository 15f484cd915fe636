import type { Holder } from "../realm.js";
import { type Field, nameOf, type Wiring } from "../wiring/model.js";
import type { Step } from "./agenda.js";
import { Claim, type Claimant } from "./claim.js";
import { disposerOf } from "./finalizer.js";
import { Plan } from "./plan.js";
import { shortlist } from "./shortlist.js";

const DONE = /* @__PURE__ */ Promise.resolve();

/**
 * One run of finalizers. It works through a shortlist if there is one, and makes a plan only if there is
 * none or a finalizer builds something. No member is `#private`, since a reactive proxy may wrap it.
 */
export class Disposal implements Claimant {
  readonly root: Holder;
  claims: Claim | undefined = undefined;
  ended: Promise<void> | undefined = undefined;
  isOver = false;
  private shortlist: readonly Holder[] | undefined = undefined;
  /** How many on the shortlist have not had their turn. */
  private left = 0;
  private plan: Plan | undefined = undefined;
  private failures: unknown[] | undefined = undefined;

  constructor(root: Holder) {
    this.root = root;
  }

  /** Takes on all that the root builds. */
  cover(wiring: Wiring): void {
    this.shortlist = shortlist(this.root, wiring);
    if (!this.shortlist) return (this.plan = new Plan(this)).cover(wiring, []);
    this.left = this.shortlist.length;
    this.claims = new Claim(this.root, wiring, this, undefined);
  }

  /** Takes on values that their holders are about to forget. */
  adopt(steps: readonly Step[]): void {
    (this.plan = new Plan(this)).adopt(steps);
  }

  /** Runs the finalizers one at a time. Synchronous ones follow each other with no wait. */
  run(): Promise<void> {
    const wait = this.advance();
    return (this.ended = wait === undefined ? this.end() : this.resume(wait));
  }

  notice(holder: Holder, field: Field): void {
    if (this.plan) this.plan.notice(holder, field);
    else (this.plan = new Plan(this)).cover(this.claims!.wiring, this.shortlist!.slice(this.left));
  }

  /** Goes on until there is something to wait for, and gives that; `undefined` after the last finalizer. */
  private advance(): unknown {
    for (let wait: unknown; ;) {
      const { plan } = this;
      try {
        if (plan) {
          if (plan.earlier.length > 0) return this.catchUp(plan.earlier.splice(0));
          const step = plan.agenda.next();
          if (!step) return undefined;
          wait = plan.perform(step);
        } else {
          if (this.left === 0) return undefined;
          const value = this.shortlist![--this.left]!;
          wait = disposerOf(value)?.call(value);
        }
      } catch (failure) {
        this.fail(failure);
      }
      if (wait !== undefined) return wait;
    }
  }

  private async catchUp(earlier: readonly Promise<readonly unknown[]>[]): Promise<void> {
    for (const failure of (await Promise.all(earlier)).flat()) this.fail(failure);
  }

  private async resume(first: unknown): Promise<void> {
    for (let wait = first; wait !== undefined; wait = this.advance()) {
      try {
        await wait;
      } catch (failure) {
        this.fail(failure);
      }
    }
    const ended = this.end();
    if (ended !== DONE) await ended;
  }

  private fail(failure: unknown): void {
    (this.failures ??= []).push(failure);
  }

  private end(): Promise<void> {
    const { failures, root } = this;
    this.isOver = true;
    this.plan = this.shortlist = undefined;
    for (let claim = this.claims; claim; claim = claim.next) claim.seal();
    if (!failures) return DONE;
    const message = `${failures.length} of the finalizers of ${nameOf(root)} failed.`;
    return Promise.reject(new AggregateError(failures, message));
  }
}
