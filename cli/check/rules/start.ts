import type { Wiring } from "../../wiring/index.js";
import { chainOf, type Held, type Instance } from "../../wiring/instance.js";
import { isAwaited } from "../../wiring/members.js";
import { at, type Finding, labelOf } from "../finding.js";

/** An `awaited` getter that needs the value of another before it has waited for anything. */
export function* hastyGetters(wiring: Wiring): Iterable<Finding> {
  const { steps, types } = wiring;
  for (const holder of wiring.instances) {
    for (const slot of holder.shape.isModule ? holder.shape.slots.values() : []) {
      if (!isAwaited(slot) || holder.values.always.has(slot.name)) continue;
      if (steps.prerequisitesOf({ holder, slot }).length > 0) continue;
      const reached = new Set([steps.at({ holder, slot })]);
      const takes = [];
      for (const step of reached) {
        const work = steps.workOf(step);
        takes.push(...work.takes);
        // Another awaited getter has a finding of its own.
        for (const next of work.runs) if (!isAwaited(next.slot)) reached.add(next);
      }
      const early = takes.find(({ getter }) => {
        const type = wiring.typeOf(getter.holder, getter.slot);
        // The owner of a scope has been started before it.
        return startedWith(getter.holder) === startedWith(holder) && !!type && types.awaited(type) !== type;
      });
      if (!early) continue;
      const [asker, getter] = [early.asker, early.getter].map((held) => labelOf(held.holder, held.slot));
      yield {
        severity: "error",
        code: "NOT_STARTED",
        message: `${labelOf(holder, slot)} reads ${asker} at once, before ${getter} has its value.`,
        ...at(wiring, holder, slot),
        notes: [],
        remedy: `Let ${slot.name} wait for ${getter} first, as in this.${early.getter.slot.name}.then(() => …).`,
      };
    }
  }
}

/** An `awaited` getter whose value is asked for, in a program that never calls `start`. */
export function* forgottenStart(wiring: Wiring): Iterable<Finding> {
  if (wiring.uses.isStarted) return;
  for (const { resolution } of wiring.needs) {
    const [answer] = resolution.answers;
    if (!answer || answer.kind === "base") continue;
    const members: Held[] = [...(answer.via ?? []), ...(answer.kind === "owner" ? [answer] : [])];
    for (const { holder, slot } of members.filter((held) => isAwaited(held.slot))) {
      if (holder.creator !== "seen" || wiring.mayBeGiven(holder, slot.name)) continue;
      yield {
        severity: "warning",
        code: "NOT_STARTED",
        message: `The value of ${labelOf(holder, slot)} is asked for, and nothing is seen to call start().`,
        ...at(wiring, holder, slot),
        notes: [],
        remedy: `Pass ${startedWith(holder).shape.name} to start() once it is created, and await that.`,
      };
    }
  }
}

/** The root or the scope whose `start` reaches a module. */
const startedWith = (module: Instance): Instance =>
  chainOf(module).find(({ origin }) => origin.kind !== "provider")!;
