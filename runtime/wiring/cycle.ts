import { singleton } from "../realm.js";
import { type Reading, stack, type Step } from "./stack.js";

// The paths that errors show. Frames notice a circle. Builders open none, to stay fast: they only count,
// give way to frames once they are deep, and add themselves to the path as the error passes them.

/** The latest circle: its steps by depth, and the path that its error shows so far. */
const latest = /* @__PURE__ */ singleton("circle", { trail: [] as Step[], path: "" });

/** The steps that lead to `step`, by depth. Those of builders are missing. */
export function trailTo(step: Step): Step[] {
  const trail: Step[] = [];
  trail[stack.depth] = step;
  for (let { frame } = stack; frame; frame = frame.outer) trail[frame.depth] = frame.step;
  return trail;
}

export function describe(steps: readonly Step[]): string {
  return Object.values(steps)
    .map(({ label }) => label)
    .join(" -> ");
}

/** The path of a trail that comes back to itself, up to the first repeat. */
export function circleIn(trail: Step[]): string {
  const steps = Object.values(trail);
  latest.trail = trail;
  return (latest.path = describe(
    steps.slice(0, steps.findIndex((step, index) => steps.indexOf(step) < index) + 1),
  ));
}

/** Adds a builder's step to an error that is passing it, if that tells of a circle. */
export function unwind(error: unknown, step: Step): void {
  const { trail, path } = latest;
  const passing = error as (Error & { code?: string }) | undefined;
  if (passing?.code !== "CYCLE" || !path || !passing.message.includes(path)) return;
  trail[stack.depth] = step;
  const longer = circleIn(trail);
  passing.stack &&= passing.stack.replace(path, () => longer);
  passing.message = passing.message.replace(path, () => longer);
}

/** The open fields from `first` to the read that came back to it. */
export function circleOfReadings(first: Reading): string {
  const steps: Step[] = [first.field];
  for (let { reading } = stack; reading !== first.outer; reading = reading!.outer)
    steps.unshift(reading!.field);
  return describe(steps);
}
