import type { Wiring } from "../../wiring/index.js";
import type { Held } from "../../wiring/instance.js";
import { isKept } from "../../wiring/steps.js";
import { at, type Finding, labelOf } from "../finding.js";

/** Circles that construction is certain to close, and promises that are certain to wait for each other. */
export function* circles(wiring: Wiring): Iterable<Finding> {
  const { steps } = wiring;
  const starts: Held[] = [];
  for (const holder of wiring.instances) {
    for (const slot of holder.shape.slots.values())
      if (isKept(slot) && !holder.values.always.has(slot.name)) starts.push(steps.at({ holder, slot }));
  }
  const isClosed = (circle: readonly Held[]): boolean => {
    const kept = circle.filter(({ slot }) => isKept(slot));
    // Methods that only call each other are no matter of wiring.
    return kept.length > 0 && !kept.some(({ holder, slot }) => wiring.mayBeAssigned(holder, slot.name));
  };

  const built = circlesFrom(starts, (step) => steps.workOf(step).runs).filter(isClosed);
  for (const circle of built) {
    const remedy = "Make one of these dependencies an open field, and read it after construction.";
    yield finding(wiring, circle, "Construction runs in a circle", remedy);
  }

  const reported = new Set(built.flat());
  const getters = starts.filter(({ slot }) => slot.kind === "cached");
  for (const circle of circlesFrom(getters, (step) => steps.waitsOf(step))) {
    if (!isClosed(circle) || circle.some((step) => reported.has(step))) continue;
    const remedy = "Move the work that needs both into a getter of its own, which waits for them.";
    yield finding(wiring, circle, "These wait for each other, and never settle", remedy);
  }
}

/** Open fields whose dotted paths lead back to themselves. */
export function* endlessPaths(wiring: Wiring): Iterable<Finding> {
  const { steps, resolver } = wiring;
  const starts = wiring.needs
    .filter(({ resolution: { answers } }) => answers[0]?.kind === "owner" && answers[0].via)
    .map(({ instance, slot }) => steps.at({ holder: instance, slot }));
  const next = ({ holder, slot }: Held): Held[] => {
    if (slot.kind !== "injected" || slot.isAssigned || wiring.mayBeGiven(holder, slot.name)) return [];
    const { answers, isCertain } = resolver.resolve(holder, slot);
    const [only] = isCertain && answers.length === 1 ? answers : [];
    return only?.kind === "owner" ? [...(only.via ?? []), only].map((held) => steps.at(held)) : [];
  };
  for (const circle of circlesFrom(starts, next))
    yield finding(
      wiring,
      circle,
      "A path leads back to itself",
      "Point one of these at the member that has the value.",
    );
}

/** A loop, because a chain may be thousands deep. */
function circlesFrom(starts: readonly Held[], next: (step: Held) => readonly Held[]): Held[][] {
  const found: Held[][] = [];
  const state = new Map<Held, "open" | "done">();
  const stack = [{ step: undefined as Held | undefined, rest: starts.toReversed() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top.rest.pop();
    if (!step) {
      state.set(stack.pop()!.step!, "done");
    } else if (!state.has(step)) {
      state.set(step, "open");
      stack.push({ step, rest: next(step).toReversed() });
    } else if (state.get(step) === "open") {
      found.push(stack.slice(stack.findIndex((each) => each.step === step)).map((each) => each.step!));
    }
  }
  return found;
}

function finding(wiring: Wiring, circle: readonly Held[], problem: string, remedy: string): Finding {
  const start = Math.max(
    0,
    circle.findIndex(({ slot }) => isKept(slot)),
  );
  const { holder, slot } = circle[start]!;
  const labels = [...circle.slice(start), ...circle.slice(0, start + 1)].map((step) =>
    labelOf(step.holder, step.slot),
  );
  return {
    severity: "error",
    code: "CYCLE",
    message: `${problem}: ${labels.join(" -> ")}.`,
    ...at(wiring, holder, slot),
    notes: [],
    remedy,
  };
}
