import type { Wiring } from "../../wiring/index.js";
import { chainOf, type Instance } from "../../wiring/instance.js";
import { isAwaited, lifetimeOf } from "../../wiring/members.js";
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

/** An `awaited` getter whose value is asked for, and that no `start` reaches. */
export function* unstartedGetters(wiring: Wiring): Iterable<Finding> {
  for (const { resolution } of wiring.needs) {
    const [answer] = resolution.answers;
    if (!answer || answer.kind === "base") continue;
    for (const { holder, slot } of answer.kind === "owner" ? [...(answer.via ?? []), answer] : answer.via) {
      const cause = isAwaited(slot) ? whyUnstarted(wiring, holder) : undefined;
      if (!cause || wiring.mayBeGiven(holder, slot.name)) continue;
      yield {
        severity: "warning",
        code: "NOT_STARTED",
        message: `The value of ${labelOf(holder, slot)} is asked for, and ${cause.reason}.`,
        ...at(wiring, holder, slot),
        notes: [],
        remedy: cause.remedy,
      };
    }
  }
}

function whyUnstarted(wiring: Wiring, module: Instance): { reason: string; remedy: string } | undefined {
  const { origin, owners, shape, creator } = module;
  if (origin.kind === "provider") {
    if (lifetimeOf(origin.slot) !== "transient") return whyUnstarted(wiring, owners[0]!);
    const label = labelOf(owners[0]!, origin.slot);
    return {
      reason: `start() does not reach it, because ${label} builds another ${shape.name} on every read`,
      remedy: `Let ${label} keep its module: give ${owners[0]!.shape.name} a caching strategy, and leave out any Transient.`,
    };
  }
  const isByHand = origin.calls.every(({ by }) => ["new", "create", "createScope"].includes(by));
  if (wiring.uses.isStarted || creator !== "seen" || !isByHand) return undefined;
  return {
    reason: "nothing is seen to call start()",
    remedy: `Pass ${shape.name} to start() once it is created, and await that.`,
  };
}

/** The root or the scope whose `start` reaches a module. */
const startedWith = (module: Instance): Instance =>
  chainOf(module).find(({ origin }) => origin.kind !== "provider")!;
