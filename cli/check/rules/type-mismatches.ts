import type { Type } from "typescript/sync";
import type { Dependency, Wiring } from "../../wiring/index.js";
import { isAwaited, isCurrent } from "../../wiring/members.js";
import type { Candidate } from "../../wiring/resolve.js";
import { adviseLookupByType } from "../advice/lookups.js";
import { locate, type Finding, type Unjudged, unjudgedAt, labelOf, labelOfCandidate } from "../finding.js";

/**
 * `wider` means that the value's declared type is a supertype of the wanted one, so the value itself may still
 * fit.
 */
type Fit = "yes" | "wider" | "no" | "unknown";

/** Provided and forwarded values whose types do not fit. */
export function* typeMismatches(wiring: Wiring): Iterable<Finding | Unjudged> {
  for (const dependency of wiring.dependencies.flatMap(byScope)) {
    const { instance, member, resolution } = dependency;
    const { candidates, searchEnds } = resolution;
    const hasSameType = (candidate: Candidate): boolean =>
      candidate.kind === "owner" &&
      wiring.declared.haveSameType(candidate.holder, candidate.member, instance, member);
    if (candidates.length === 0 || candidates.some(hasSameType)) continue;
    const wanted = wiring.typeOf(instance, member);
    const { source } = member.declaringClass;
    if (!wanted || wanted.isErrorType() || (source.kind !== "own" && wiring.types.is(wanted, "Any"))) {
      const reason =
        source.kind === "own" ? "TypeScript cannot resolve it" : "its library does not declare it";
      yield unjudgedAt(wiring, instance, member, reason, "the type of ");
      continue;
    }
    const fits = candidates.map((candidate) => fitOf(wiring, candidate, wanted));
    if (fits.includes("yes") || (member.kind === "injected" && instance.values.always.has(member.name)))
      continue;
    if (fits.includes("unknown") || searchEnds.includes("unknown"))
      yield unjudgedAt(
        wiring,
        instance,
        member,
        "the type of the injected value is not known",
        "the type of ",
      );
    else yield typeMismatch(wiring, dependency, fits);
  }
}

/** A `Current` field gets its value from another scope at another time, so each of those has to fit. */
function byScope(dependency: Dependency): Dependency | Dependency[] {
  const { member, resolution } = dependency;
  if (!isCurrent(member)) return dependency;
  return resolution.candidates.map((candidate) => ({
    ...dependency,
    resolution: { ...resolution, candidates: [candidate] },
  }));
}

/** Whether a dependency is certain to get a value that does not fit it. */
export function getsWrongType(wiring: Wiring, { instance, member, resolution }: Dependency): boolean {
  const wanted = wiring.typeOf(instance, member);
  return (
    !!wanted &&
    !wanted.isErrorType() &&
    resolution.candidates.every((candidate) => fitOf(wiring, candidate, wanted) === "no")
  );
}

function fitOf(wiring: Wiring, candidate: Candidate, wanted: Type): Fit {
  const { types, resolver } = wiring;
  if (
    candidate.kind === "owner" &&
    !isAwaited(candidate.member) &&
    wiring.typeOf(candidate.holder, candidate.member) === wanted
  )
    return "yes";
  // An owner's optional field is injected only if it has a value, so it is never `undefined` here.
  const isOpen =
    candidate.kind === "owner" && candidate.member.kind === "injected" && candidate.member.isOptional;
  const given = resolver.typesOfCandidate(candidate).map((type) => (isOpen ? types.withoutNull(type) : type));
  const exact = given.at(-1);
  if (types.is(wanted, "Any", "Unknown")) return "yes";
  if (given.some((type) => !types.is(type, "Any") && types.isAssignable(type, wanted))) return "yes";
  if (!exact || types.isUnknown(exact) || types.isGeneric(exact) || types.isGeneric(wanted)) return "unknown";

  const end = candidate.kind === "owner" ? resolver.follow(candidate.holder, candidate.member) : undefined;
  if (end?.member.kind === "provider") return "no";
  const [from, to] = [types.withoutNull(exact), types.withoutNull(wanted)];
  return !types.isAssignable(from, to) && types.isAssignable(to, from) ? "wider" : "no";
}

function typeMismatch(wiring: Wiring, dependency: Dependency, fits: readonly Fit[]): Finding {
  const { instance, member, resolution } = dependency;
  const candidate = resolution.candidates[0]!;
  const { types, resolver } = wiring;
  const [given, wanted] = [resolver.typesOfCandidate(candidate).at(-1)!, wiring.typeOf(instance, member)!];
  const ref = candidate.kind === "owner" ? candidate.member : undefined;
  const origin = `${ref && isAwaited(ref) ? "The value of " : ""}${labelOfCandidate(candidate)}`;
  const [from, to] = [types.print(given), types.print(wanted)];
  // If code assigns the field, the injected value may never be read.
  const isAssigned =
    member.isAssigned || (member.kind === "injected" && wiring.mayBeGiven(instance, member.name));
  let remedy =
    adviseLookupByType(wiring, dependency)?.remedy ??
    `Change one of the two types, or ask for another member with Lookup<Type, "name">.`;
  if (ref && isAwaited(ref)) {
    if (types.isAssignable(given, types.awaited(wanted)))
      remedy = `Declare ${member.name} as ${from}: it gets the value, not the promise.`;
  } else if (types.awaited(given) !== given && types.isAssignable(types.awaited(given), wanted)) {
    const isStartable =
      candidate.kind === "owner" && ref!.kind === "cached" && candidate.holder.classInfo.isModule;
    remedy = isStartable
      ? `Mark ${origin} as @cached({ awaited: true }) and await start() on the module, or declare ${member.name} as ${from}.`
      : `Declare ${member.name} as ${from}, and await it.`;
  }
  return {
    severity: fits.includes("wider") || isAssigned ? "warning" : "error",
    code: "TYPE_MISMATCH",
    message: `${origin} has the type ${from}, which does not fit ${labelOf(instance, member)}: ${to}.`,
    ...locate(wiring, instance, member),
    notes: from === to ? ["these are two types of the same name"] : [],
    remedy,
  };
}
