import { fault } from "../fault.js";
import { stack, type Step } from "./stack.js";

// Frames notice a circle. Builders open none, to stay fast: they only count, give way to frames once
// they are deep, and add themselves to the path as the error passes them.

/** On a `CYCLE` error: the steps under way, by depth. */
const PATH = Symbol.for("reactor-di.path");

type Cycle = Error & { [PATH]?: () => Step[] };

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

/** The error for a trail that comes back to itself. It shows the way up to the first repeat. */
export function cycle(trail: Step[]): Error {
  const steps = Object.values(trail);
  const path = describe(steps.slice(0, steps.findIndex((step, index) => steps.indexOf(step) < index) + 1));
  const error = fault("CYCLE", path, (say) => say.constructionCircle(path));
  return Object.defineProperty(error, PATH, { value: () => trail });
}

/** Adds a builder's step to an error that is passing it, if that is a `CYCLE`. */
export function unwind(error: unknown, step: Step): unknown {
  const passing = error as Cycle | undefined;
  const trail = passing?.[PATH]?.();
  if (!trail) return error;
  trail[stack.depth] = step;
  const { message } = cycle(trail);
  return Object.assign(passing!, {
    message,
    stack: passing!.stack?.replace(passing!.message, () => message),
  });
}
