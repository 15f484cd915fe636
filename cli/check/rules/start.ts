import type { Wiring } from "../../wiring/index.js";
import { ownerChainOf, type Instance } from "../../wiring/instance.js";
import { isAwaited, isEager, lifetimeOf } from "../../wiring/members.js";
import { locate, type Finding, labelOf } from "../finding.js";

/** An `awaited` getter that needs the value of another before it has waited for anything. */
export function* earlyAwaitedReads(wiring: Wiring): Iterable<Finding> {
  const { steps, types } = wiring;
  for (const holder of wiring.instances) {
    for (const member of holder.classInfo.isModule ? holder.classInfo.members.values() : []) {
      if (!isAwaited(member) || holder.values.always.has(member.name)) continue;
      if (steps.prerequisitesOf({ holder, member }).length > 0) continue;
      const reached = new Set([steps.at({ holder, member })]);
      const awaitedReads = [];
      for (const step of reached) {
        const work = steps.workOf(step);
        awaitedReads.push(...work.awaitedReads);
        // Each awaited getter is checked by itself, so the search does not enter another.
        for (const next of work.runs) if (!isAwaited(next.member)) reached.add(next);
      }
      const early = awaitedReads.find(({ getter }) => {
        const type = wiring.typeOf(getter.holder, getter.member);
        // A scope's owner has been started before the scope, so its values are there.
        return startedWith(getter.holder) === startedWith(holder) && !!type && types.awaited(type) !== type;
      });
      if (!early) continue;
      const [consumer, getter] = [early.consumer, early.getter].map((ref) => labelOf(ref.holder, ref.member));
      yield {
        severity: "error",
        code: "NOT_STARTED",
        message: `${labelOf(holder, member)} reads ${consumer} at once, before ${getter} has its value.`,
        ...locate(wiring, holder, member),
        notes: [],
        remedy: `Let ${member.name} wait for ${getter} first, as in this.${early.getter.member.name}.then(() => …).`,
      };
    }
  }
}

/** An `awaited` getter whose value is injected, but that no `start` reaches. */
export function* unstartedGetters(wiring: Wiring): Iterable<Finding> {
  for (const { resolution } of wiring.dependencies) {
    const [candidate] = resolution.candidates;
    if (!candidate || candidate.kind === "base") continue;
    for (const { holder, member } of candidate.kind === "owner"
      ? [...(candidate.via ?? []), candidate]
      : candidate.via) {
      const cause = isAwaited(member) ? whyUnstarted(wiring, holder) : undefined;
      if (!cause || wiring.mayBeGiven(holder, member.name)) continue;
      yield {
        severity: "warning",
        code: "NOT_STARTED",
        message: `The value of ${labelOf(holder, member)} is injected, but ${cause.reason}.`,
        ...locate(wiring, holder, member),
        notes: [],
        remedy: cause.remedy,
      };
    }
  }
}

/** An `Eager` member that no `start` reaches, and that is therefore built only if something asks for it. */
export function* unstartedEagerMembers(wiring: Wiring): Iterable<Finding> {
  for (const holder of wiring.instances) {
    for (const member of holder.classInfo.isModule ? holder.classInfo.members.values() : []) {
      const cause = isEager(member) && member.list === undefined ? whyUnstarted(wiring, holder) : undefined;
      if (!cause || holder.values.always.has(member.name)) continue;
      yield {
        severity: "warning",
        code: "NOT_STARTED",
        message: `${labelOf(holder, member)} is Eager, but ${cause.reason}.`,
        ...locate(wiring, holder, member),
        notes: [],
        remedy: cause.remedy,
      };
    }
  }
}

function whyUnstarted(wiring: Wiring, module: Instance): { reason: string; remedy: string } | undefined {
  const { origin, owners, classInfo, creator } = module;
  if (origin.kind === "provider") {
    if (lifetimeOf(origin.member) !== "transient") return whyUnstarted(wiring, owners[0]!);
    const label = labelOf(owners[0]!, origin.member);
    return {
      reason: `start() does not reach it, because ${label} builds another ${classInfo.name} on every read`,
      remedy: `Make ${label} a singleton: give ${owners[0]!.classInfo.name} a caching strategy, and leave out any Transient.`,
    };
  }
  const isByHand = origin.calls.every(({ by }) => ["new", "create", "createScope"].includes(by));
  if (wiring.uses.isStarted || creator !== "seen" || !isByHand) return undefined;
  return {
    reason: "no call of start() was found",
    remedy: `Pass ${classInfo.name} to start() once it is created, and await that.`,
  };
}

/** The root or scope that has to be passed to `start` for a module to be started. */
const startedWith = (module: Instance): Instance =>
  ownerChainOf(module).find(({ origin }) => origin.kind !== "provider")!;
