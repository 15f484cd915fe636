import type { Type } from "typescript/sync";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import { isAwaited, type Slot } from "../../wiring/members.js";
import type { Answer } from "../../wiring/resolve.js";
import { at, type Finding, type Gap, gapAt, labelOf, labelOfAnswer } from "../finding.js";

/** `wider` if the value could still fit, being of a narrower type than it is declared with. */
type Fit = "yes" | "wider" | "no" | "unknown";

/** Provided and forwarded values whose types do not fit. */
export function* misfits(wiring: Wiring): Iterable<Finding | Gap> {
  for (const { instance, slot, resolution } of wiring.needs) {
    const { answers, ends } = resolution;
    const isAlike = (answer: Answer): boolean =>
      answer.kind === "owner" && wiring.declared.areAlike(answer.holder, answer.slot, instance, slot);
    if (answers.length === 0 || answers.some(isAlike)) continue;
    const wanted = wiring.typeOf(instance, slot);
    const { source } = slot.declarer;
    if (!wanted || wanted.isErrorType() || (source.kind !== "own" && wiring.types.is(wanted, "Any"))) {
      const reason =
        source.kind === "own" ? "TypeScript cannot resolve it" : "its library does not declare it";
      yield gapAt(wiring, instance, slot, reason, "the type of ");
      continue;
    }
    const fits = answers.map((answer) => fitOf(wiring, answer, wanted));
    if (fits.includes("yes") || (slot.kind === "injected" && instance.values.always.has(slot.name))) continue;
    if (fits.includes("unknown") || ends.includes("unknown"))
      yield gapAt(wiring, instance, slot, "that of its value is not known", "the type of ");
    else yield misfit(wiring, instance, slot, answers[0]!, fits);
  }
}

function fitOf(wiring: Wiring, answer: Answer, wanted: Type): Fit {
  const { types, resolver } = wiring;
  if (
    answer.kind === "owner" &&
    !isAwaited(answer.slot) &&
    wiring.typeOf(answer.holder, answer.slot) === wanted
  )
    return "yes";
  // An owner's optional field answers only when it has found something.
  const isOpen = answer.kind === "owner" && answer.slot.kind === "injected" && answer.slot.isOptional;
  const given = resolver.typesOfAnswer(answer).map((type) => (isOpen ? types.withoutNull(type) : type));
  const exact = given.at(-1);
  if (types.is(wanted, "Any", "Unknown")) return "yes";
  if (given.some((type) => !types.is(type, "Any") && types.isAssignable(type, wanted))) return "yes";
  if (!exact || types.isUnknown(exact) || types.isGeneric(exact) || types.isGeneric(wanted)) return "unknown";

  const end = answer.kind === "owner" ? resolver.follow(answer.holder, answer.slot) : undefined;
  if (end?.slot.kind === "provider") return "no";
  const [from, to] = [types.withoutNull(exact), types.withoutNull(wanted)];
  return !types.isAssignable(from, to) && types.isAssignable(to, from) ? "wider" : "no";
}

function misfit(
  wiring: Wiring,
  instance: Instance,
  slot: Slot,
  answer: Answer,
  fits: readonly Fit[],
): Finding {
  const { types, resolver } = wiring;
  const [given, wanted] = [resolver.typesOfAnswer(answer).at(-1)!, wiring.typeOf(instance, slot)!];
  const held = answer.kind === "owner" ? answer.slot : undefined;
  const origin = `${held && isAwaited(held) ? "The value of " : ""}${labelOfAnswer(answer)}`;
  const [from, to] = [types.print(given), types.print(wanted)];
  // Code that assigns a field may never read it before that.
  const isAssigned = slot.isAssigned || (slot.kind === "injected" && wiring.mayBeGiven(instance, slot.name));
  let remedy = `Change one of the two types, or ask for another member with Lookup<Type, "name">.`;
  if (held && isAwaited(held)) {
    if (types.isAssignable(given, types.awaited(wanted)))
      remedy = `Declare ${slot.name} as ${from}: it gets the value, not the promise.`;
  } else if (types.awaited(given) !== given && types.isAssignable(types.awaited(given), wanted)) {
    const isStartable = answer.kind === "owner" && held!.kind === "cached" && answer.holder.shape.isModule;
    remedy = isStartable
      ? `Mark ${origin} as @cached({ awaited: true }) and await start() on the module, or declare ${slot.name} as ${from}.`
      : `Declare ${slot.name} as ${from}, and await it.`;
  }
  return {
    severity: fits.includes("wider") || isAssigned ? "warning" : "error",
    code: "TYPE_MISMATCH",
    message: `${origin} has the type ${from}, which does not fit ${labelOf(instance, slot)}: ${to}.`,
    ...at(wiring, instance, slot),
    notes: from === to ? ["these are two types of the same name"] : [],
    remedy,
  };
}
