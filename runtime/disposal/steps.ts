import { ABSENT, type Holder } from "../realm.js";
import type { Field, FieldSpec } from "../wiring/model.js";
import { type Disposer, disposerIn } from "./finalizer.js";

/** A provider or `@cached` getter of one object, on its way to being finalized. */
export interface Step {
  readonly holder: Holder;
  readonly field: Field;
  /** `ABSENT` while nothing is built: a finalizer may yet read it. */
  value: unknown;
  /** The value's own method, if the field has no `dispose` option. */
  disposer: Disposer | undefined;
  /** The field's `dispose` option, or that of another getter which returned the same object. */
  option: FieldSpec["dispose"];
  /** While the value is a pending promise: resolves once `value` has been brought up to date. */
  settling: Promise<void> | undefined;
  state: "waiting" | "passed" | "finalized";
}

export function stepFor(holder: Holder, field: Field, value: unknown): Step {
  const option = field.dispose;
  const disposer = option === undefined ? disposerIn(value) : undefined;
  return { holder, field, value, disposer, option, settling: undefined, state: "waiting" };
}

export function hasWork({ value, disposer, option, settling, state }: Step): boolean {
  return state === "waiting" && value !== ABSENT && !!(settling ?? option ?? disposer);
}

/**
 * Whether it falls to `step` to finalize its object. Getters may return what another field made.
 * That field's turn comes after all the object's users, so they leave it their `dispose` option.
 */
export function takesOn(step: Step, steps: readonly Step[]): boolean {
  const holders = steps.filter(({ value }) => value === step.value);
  if (holders.some(({ state }) => state === "finalized")) return false;
  const maker = holders.find(({ field }) => field.builds) ?? holders[0]!;
  if (maker === step) return true;
  if (maker.state === "passed") return !!step.option;
  if (step.option) maker.option ||= step.option;
  return false;
}
