import type { Constructor, Holder } from "../realm.js";
import { cycle, trailTo } from "./cycle.js";
import { stateOf } from "./identity.js";
import { wiringOf } from "./model.js";
import { stack, type Step } from "./stack.js";

/** Builds any class with `owner` as its owner, watching for circles. */
export function construct(
  owner: Holder,
  step: Step,
  type: Constructor,
  args: readonly unknown[] = [],
): Holder {
  const { prototype } = type;
  const takesPart = wiringOf(prototype)?.takesPart;
  enter(owner, step, takesPart && prototype);
  try {
    const instance = new type(...args);
    // One that has no fields has not asked for its owner yet.
    if (takesPart) stateOf(instance);
    return instance;
  } finally {
    leave();
  }
}

/** Opens the frame from which an instance of `prototype` takes its owner and its arguments. */
export function enter(owner: Holder, step: Step, prototype?: unknown): void {
  const { frame: outer, depth } = stack;
  for (let frame = outer; frame; frame = frame.outer) {
    if (frame.step === step && frame.owner === owner) throw cycle(trailTo(step));
  }
  stack.frame = { owner, step, prototype, outer, depth, instance: undefined, filled: 0 };
  stack.depth++;
}

export function leave(): void {
  stack.frame = stack.frame!.outer;
  stack.depth--;
}
