import { ABSENT, type Holder } from "../realm.js";
import type { Factory, Field } from "../wiring/model.js";
import type { SharedGuard } from "./claim.js";
import { disposerIn } from "./finalizer.js";
import { sortSteps } from "./sort.js";

/** A provider or `@cached` getter of one object, on its way to being finalized. */
export interface Step {
  readonly holder: Holder;
  readonly field: Field;
  readonly shared: SharedGuard | undefined;
  /** `ABSENT` while nothing is built: a finalizer may yet read it. */
  value: unknown;
  /** While the value is a pending promise: resolves once `value` has been brought up to date. */
  settling: Promise<void> | undefined;
  /** The field's `dispose` option, or that of another getter which returned the same object. */
  option: Factory["dispose"];
  state: "waiting" | "passed" | "finalized";
}

export function stepFor(holder: Holder, field: Field, value: unknown, shared?: SharedGuard): Step {
  return {
    holder,
    field,
    shared,
    value,
    settling: undefined,
    option: field.factory?.dispose,
    state: "waiting",
  };
}

/**
 * The steps of a disposal. There is one for every field that is or may yet be built, so a finalizer
 * that builds something only fills a step in. They come in their classes' order, which is worked out
 * once, and are sorted only if the objects know better than their classes.
 */
export class Agenda {
  readonly root: Holder;
  /** Each after all that it uses, so they are taken from the end. */
  steps: Step[] = [];
  /** No step from here on has anything left to do. */
  private cursor = 0;
  private order: "by class" | "in doubt" | "sorted" = "by class";

  constructor(root: Holder) {
    this.root = root;
  }

  /** Notes a use that no class shows. */
  doubt(): void {
    if (this.order === "by class") this.order = "in doubt";
  }

  begin(): void {
    this.cursor = this.steps.length;
    if (this.order === "in doubt" && this.steps.filter(hasWork).length > 1) this.sort();
  }

  /** Once is enough: the order allows for what is not built yet. */
  sort(): void {
    this.order = "sorted";
    this.steps = sortSteps(this.steps, this.root);
    this.cursor = this.steps.length;
  }

  next(): Step | undefined {
    while (this.cursor > 0) {
      const step = this.steps[--this.cursor]!;
      if (step.value !== ABSENT && step.state === "waiting") return step;
    }
    return undefined;
  }

  /** Gives a step that has just been filled a turn, even if that has passed, and then `inner`. */
  reopen(step: Step, inner: readonly Step[]): void {
    const { steps } = this;
    const index = steps.lastIndexOf(step);
    if (inner.length > 0) this.steps = steps.slice(0, index).concat(inner, steps.slice(index));
    this.cursor = Math.max(this.cursor, index + 1) + inner.length;
    if (this.order === "in doubt") this.sort();
  }

  /**
   * Whether it falls to `step` to finalize its object. Getters may return what another field made.
   * That field's turn comes after all the object's users, so they leave it their `dispose` option.
   */
  takesOn(step: Step): boolean {
    let maker: Step | undefined;
    for (const other of this.steps) {
      if (other.value !== step.value) continue;
      if (other.state === "finalized") return false;
      if (!maker || (other.field.builds && !maker.field.builds)) maker = other;
    }
    if (maker === step) return true;
    if (maker!.state === "passed") return !!step.option;
    if (step.option) maker!.option ||= step.option;
    return false;
  }
}

function hasWork({ value, option, settling }: Step): boolean {
  return !!(settling ?? (value !== ABSENT && (option ?? disposerIn(value))));
}
