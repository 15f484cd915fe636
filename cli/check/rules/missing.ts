import { remember } from "../../maps.js";
import { closestName } from "../../typos.js";
import type { ClassInfo } from "../../wiring/classes.js";
import type { Dependency, Wiring } from "../../wiring/index.js";
import { ownerChainOf, type Instance } from "../../wiring/instance.js";
import { isCurrent } from "../../wiring/members.js";
import { lookupNamesOf } from "../../wiring/names.js";
import type { Resolution } from "../../wiring/resolve.js";
import { mayGive } from "../../wiring/values.js";
import { locate, type Finding, type Unjudged, unjudgedAt, labelOf } from "../finding.js";
import type { Advice } from "../advice/advice.js";
import { adviceFor } from "../advice/index.js";
import { correctTypo } from "../advice/typos.js";

/** Fields and parameters that nothing provides, or that only a scope does. */
export function* missing(wiring: Wiring): Iterable<Finding | Unjudged> {
  for (const dependency of wiring.dependencies) {
    const { instance, member, resolution } = dependency;
    const { candidates, triedBases } = resolution;
    // A missing base is reported by itself, and is the likely cause of this.
    if (candidates.length > 0 || member.isAssigned || triedBases.some(({ names }) => !names)) continue;
    if (member.kind === "injected" && instance.values.always.has(member.name)) continue;
    const verdict = judge(wiring, dependency);
    if (!verdict) continue;
    const otherSource = otherPossibleSource(wiring, dependency);
    if (otherSource === undefined) yield verdict();
    else if (otherSource !== "" && !member.isOptional)
      yield unjudgedAt(wiring, instance, member, otherSource);
  }
}

/**
 * Returns a function that creates the finding. Finding advice takes many requests to TypeScript, so it waits until
 * the finding is certain.
 */
function judge(wiring: Wiring, dependency: Dependency): (() => Finding | Unjudged) | undefined {
  const { instance, member, resolution } = dependency;
  const { searchEnds } = resolution;
  const keys = resolution.deadEnd ? [] : lookupNamesOf(member);
  const label = labelOf(instance, member);
  const finding = (severity: Finding["severity"], message: string, { note, ...advice }: Advice): Finding => ({
    severity,
    code: "MISSING",
    message,
    ...locate(wiring, instance, member),
    notes: [...placesTried(keys, resolution), ...(note === undefined ? [] : [note])],
    ...advice,
  });

  const isKnown = !searchEnds.includes("unknown");
  const scope = isKnown && !isCurrent(member) && scopeThatHas(wiring, dependency, keys);
  if (scope) {
    const [owner, name] = [instance.owners[0]!.classInfo.name, scope.classInfo.name];
    const message = `Only the scope ${name} provides ${label}, and a component of ${owner} cannot inject from a scope.`;
    const current =
      member.kind === "injected" && scope.origin.kind === "call"
        ? `declare it as Current<Type> and enter the scope with within(), `
        : "";
    const remedy = `Let ${name} build ${instance.classInfo.name}, ${current}or pass the value to the method that needs it.`;
    const severity = member.isOptional || searchEnds.includes("outside") ? "warning" : "error";
    return () => ({ ...finding(severity, message, { remedy }), code: "SCOPE_ONLY" });
  }

  if (member.isOptional || !isKnown) {
    const typo = correctTypo(wiring, dependency, true);
    const message = `Nothing ${isKnown ? "provides" : "is known to provide"} ${label}, but a very similar name is provided.`;
    if (typo) return () => finding("warning", message, typo);
    return member.isOptional ? undefined : () => unjudgedAt(wiring, instance, member, whyUnknown(dependency));
  }

  const unseenScope = isCurrent(member) && unseenScopeFor(wiring, keys);
  if (unseenScope) return () => unjudgedAt(wiring, instance, member, unseenScope);

  // If no code is found that creates the root, it may be meant for an owner that has the name.
  const top = ownerChainOf(instance).at(-1)!;
  const other = searchEnds.every((end) => end === "seen")
    ? undefined
    : keys.map((key) => possibleOwnerWith(wiring, top, key)).find(Boolean);
  if (other) {
    const reason = `the owner of ${top.classInfo.name} is not known, and may be ${other.name}, which has it`;
    return () => unjudgedAt(wiring, instance, member, reason);
  }
  const message = `Nothing provides ${label}.`;
  if (resolution.deadEnd || !searchEnds.includes("outside"))
    return () => finding("error", message, adviceFor(wiring, dependency));
  return () =>
    finding("warning", message, {
      remedy: `Declare ${keys.at(-1)} on ${top.classInfo.name}, as a Lookup if an owner should provide it.`,
      ...correctTypo(wiring, dependency, true),
      note: `${top.classInfo.name} may be created elsewhere, with an owner that has it`,
    });
}

function whyUnknown({ instance, member, resolution: { searchedOwners } }: Dependency): string {
  const unreadable = [...(member.kind === "injected" ? [instance] : []), ...searchedOwners].find(
    ({ classInfo }) => classInfo.hasUnreadableBase,
  );
  if (unreadable)
    return `${unreadable.classInfo.name} extends a class whose code cannot be read, and which may provide it`;
  const replaced = searchedOwners.find(({ classInfo }) => classInfo.mayBeReplaced);
  if (replaced) return `another decorator may have changed ${replaced.classInfo.name}`;
  return instance.creator === "unknown"
    ? `the class of the owner of ${ownerChainOf(instance).at(-1)!.classInfo.name} is not known`
    : `the type of ${member.annotation?.lookupName ? "a step of its path" : "a base"} does not show which members it has`;
}

/** A scope of one of the consumer's owners, or a module in such a scope, that has one of the names. */
function scopeThatHas(
  wiring: Wiring,
  { instance, resolution }: Dependency,
  keys: readonly string[],
): Instance | undefined {
  const { searchedOwners } = resolution;
  const isInAnotherScope = (holder: Instance): boolean => {
    const chain = ownerChainOf(holder);
    const scope = chain.find(({ origin }) => origin.kind === "call")!;
    return !chain.includes(instance) && !searchedOwners.includes(scope);
  };
  return searchedOwners.flatMap((owner) =>
    keys.flatMap((key) => wiring.scopes().inside(owner, key).find(isInAnotherScope) ?? []),
  )[0];
}

/** Why a scope that the checker cannot place may provide a `Current` field. */
function unseenScopeFor(wiring: Wiring, keys: readonly string[]): string | undefined {
  const isUnplaced = ({ creator, origin }: Instance): boolean =>
    creator !== "seen" && (origin.kind === "root" || creator === "unknown");
  const module = keys
    .flatMap((key) => wiring.classes.modulesWithMember(key))
    .find((each) => wiring.instancesOf(each).some(isUnplaced));
  return module && `${module.name} has it, and may be created as a scope in a way that cannot be followed`;
}

const possibleOwners = new WeakMap<Instance, Map<string, ClassInfo | undefined>>();

/** A module class that has the name and could own `root`, because it is not nested in it. */
function possibleOwnerWith(wiring: Wiring, root: Instance, name: string): ClassInfo | undefined {
  const isBelowRoot = (classInfo: ClassInfo): boolean =>
    wiring.instancesOf(classInfo).some((each) => ownerChainOf(each).includes(root));
  const known = remember(possibleOwners, root, () => new Map());
  return remember(known, name, () =>
    wiring.classes.modulesWithMember(name).find((each) => !isBelowRoot(each)),
  );
}

/**
 * Describes another way in which the value may arrive, such as an assignment. Returns "" if the types declare the
 * member, so that nothing needs reporting, and `undefined` if there is no other way.
 */
function otherPossibleSource(
  wiring: Wiring,
  { instance, member, resolution: { searchedOwners } }: Dependency,
): string | undefined {
  const { values, origin, classInfo } = instance;
  if (member.kind === "injected") {
    if (values.sometimes === "any") {
      const isCreated = origin.kind !== "provider" && origin.calls.length > 0;
      return isCreated
        ? `the values that ${classInfo.name} is given are not known`
        : `no code was found that creates ${classInfo.name}`;
    }
    if (mayGive(values, member.name)) return `not every call that creates ${classInfo.name} gives it`;
    if (wiring.mayBeAssigned(instance, member.name))
      return "only an assignment or an override gives it a value";
    if (classInfo.hasForeignBase && wiring.classes.inheritsForeign(classInfo, member.name)) return "";
  }
  const keys = lookupNamesOf(member);
  const isMerged = (owner: Instance, key: string): boolean =>
    !owner.classInfo.members.has(key) && !!owner.type() && wiring.types.propertiesOf(owner.type()!).has(key);
  if (searchedOwners.some((owner) => keys.some((key) => isMerged(owner, key)))) return "";
  const assigned = searchedOwners.find((owner) => keys.some((key) => wiring.mayBeAssigned(owner, key)));
  return assigned && `only an assignment or an override gives ${assigned.classInfo.name} such a member`;
}

function placesTried(keys: readonly string[], { triedBases, searchedOwners, deadEnd }: Resolution): string[] {
  if (deadEnd) {
    const [name] = deadEnd.rest.split(".") as [string];
    return [`no ${name} on ${deadEnd.reached}${hint(closestName(name, deadEnd.names))}`];
  }
  const onBases = triedBases.map(({ route: { base, name }, names = [] }) => {
    return `no ${name} on ${base}${hint(closestName(name, names))}`;
  });
  const match = closestName(
    keys.at(-1)!,
    searchedOwners.map(({ classInfo }) => classInfo.members),
  );
  const onOwners = searchedOwners.map(({ classInfo }) => {
    return `no ${keys.join(" or ")} on ${classInfo.name}${hint(classInfo.members.has(match ?? "") ? match : undefined)}`;
  });
  return [...new Set([...onBases, ...onOwners])];
}

const hint = (match: string | undefined): string => (match ? `; did you mean ${match}?` : "");
