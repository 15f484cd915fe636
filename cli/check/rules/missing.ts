import { nearest } from "../../slips.js";
import type { Need, Wiring } from "../../wiring/index.js";
import { chainOf, type Instance } from "../../wiring/instance.js";
import { namesAskedBy } from "../../wiring/names.js";
import type { Resolution } from "../../wiring/resolve.js";
import { mayGive } from "../../wiring/values.js";
import { at, type Finding, type Gap, gapAt, labelOf } from "../finding.js";
import { type Advice, adviceFor, correctSlip } from "../remedies.js";

/** Fields and parameters that nothing provides, or that only a scope does. */
export function* missing(wiring: Wiring): Iterable<Finding | Gap> {
  const modules = wiring.instances.filter(({ shape }) => shape.isModule);
  for (const need of wiring.needs) {
    const { instance, slot, resolution } = need;
    const { answers, tried } = resolution;
    // A base that does not exist is a finding of its own, and the likely cause.
    if (answers.length > 0 || slot.isAssigned || tried.some(({ names }) => !names)) continue;
    if (slot.kind === "injected" && instance.values.always.has(slot.name)) continue;
    const verdict = judge(wiring, need, modules);
    if (!verdict) continue;
    const doubt = doubtAbout(wiring, need);
    if (doubt === undefined) yield verdict();
    else if (doubt !== "" && !slot.isOptional) yield gapAt(wiring, instance, slot, doubt);
  }
}

/** Wording a finding takes many questions to the checker, so that waits until the finding stands. */
function judge(wiring: Wiring, need: Need, modules: readonly Instance[]): (() => Finding | Gap) | undefined {
  const { instance, slot, resolution } = need;
  const { asked, ends } = resolution;
  const keys = resolution.deadEnd ? [] : namesAskedBy(slot);
  const label = labelOf(instance, slot);
  const offers = ({ shape }: Pick<Instance, "shape">): boolean => keys.some((key) => shape.slots.has(key));
  const finding = (severity: Finding["severity"], message: string, { note, ...advice }: Advice): Finding => ({
    severity,
    code: "MISSING",
    message,
    ...at(wiring, instance, slot),
    notes: [...placesTried(keys, resolution), ...(note === undefined ? [] : [note])],
    ...advice,
  });

  const isKnown = !ends.includes("unknown");
  const scope = isKnown && modules.find((other) => offers(other) && isInScopeOf(other, asked, instance));
  if (scope) {
    const [owner, name] = [instance.owners[0]!.shape.name, scope.shape.name];
    const message = `Only the scope ${name} has what ${label} asks for, and ${owner} cannot see into its scopes.`;
    const remedy = `Let ${name} build ${instance.shape.name}, or pass the value to the method that needs it.`;
    const severity = slot.isOptional || ends.includes("outside") ? "warning" : "error";
    return () => ({ ...finding(severity, message, { remedy }), code: "SCOPE_ONLY" });
  }

  if (slot.isOptional || !isKnown) {
    const slip = correctSlip(wiring, need, true);
    const message = `Nothing ${isKnown ? "provides" : "is seen to provide"} ${label}, and a name that is provided is nearly the same.`;
    if (slip) return () => finding("warning", message, slip);
    return slot.isOptional ? undefined : () => gapAt(wiring, instance, slot, whyUnknown(need));
  }

  // A module that is not seen to be created may be meant for an owner which has the name.
  const top = chainOf(instance).at(-1)!;
  const isBelow = (shape: Instance["shape"]): boolean =>
    modules.some((each) => each.shape === shape && chainOf(each).includes(top));
  const other = ends.every((end) => end === "seen")
    ? undefined
    : wiring.classes.all.find((shape) => shape.isModule && offers({ shape }) && !isBelow(shape));
  if (other) {
    const reason = `the owner of ${top.shape.name} is not in sight, and may be ${other.name}, which has it`;
    return () => gapAt(wiring, instance, slot, reason);
  }
  const message = `Nothing provides ${label}.`;
  if (resolution.deadEnd || !ends.includes("outside"))
    return () => finding("error", message, adviceFor(wiring, need));
  return () =>
    finding("warning", message, {
      remedy: `Declare ${keys.at(-1)} on ${top.shape.name}, as a Lookup if an owner is to provide it.`,
      ...correctSlip(wiring, need, true),
      note: `${top.shape.name} may be created elsewhere, with an owner that has it`,
    });
}

function whyUnknown({ instance, slot, resolution: { asked } }: Need): string {
  const unreadable = [...(slot.kind === "injected" ? [instance] : []), ...asked].find(
    ({ shape }) => shape.isOpaque,
  );
  if (unreadable) return `${unreadable.shape.name} has parts that cannot be read, and they may provide it`;
  const replaced = asked.find(({ shape }) => shape.mayBeReplaced);
  if (replaced) return `another decorator may have changed ${replaced.shape.name}`;
  return instance.creator === "unknown"
    ? `the class of the owner of ${chainOf(instance).at(-1)!.shape.name} is not known`
    : `the type of ${slot.annotation?.lookupName ? "a step of its path" : "a base"} does not tell what it has`;
}

/** Whether an object is a scope of one of some modules, or is inside one, without being the asker. */
function isInScopeOf(candidate: Instance, modules: readonly Instance[], asker: Instance): boolean {
  const chain = chainOf(candidate);
  const scope = chain.findLast(
    (each) => each.origin.kind === "call" && !modules.includes(each) && each !== asker,
  );
  return (
    !chain.includes(asker) &&
    !!scope?.owners.some((owner) => chainOf(owner).some((above) => modules.includes(above)))
  );
}

/** The way in which a value may arrive that the classes do not show. Empty if the types vouch for it. */
function doubtAbout(wiring: Wiring, { instance, slot, resolution: { asked } }: Need): string | undefined {
  const { values, origin, shape } = instance;
  if (slot.kind === "injected") {
    if (values.sometimes === "any") {
      const isCreated = origin.kind !== "provider" && origin.calls.length > 0;
      return isCreated
        ? `the values that ${shape.name} is given are not known`
        : `nothing is seen to create ${shape.name}`;
    }
    if (mayGive(values, slot.name)) return `not every call that creates ${shape.name} gives it`;
    if (wiring.mayBeAssigned(instance, slot.name))
      return "only an assignment or an override gives it a value";
    if (shape.hasForeignBase && wiring.classes.inheritsForeign(shape, slot.name)) return "";
  }
  const keys = namesAskedBy(slot);
  const isMerged = (owner: Instance, key: string): boolean =>
    !owner.shape.slots.has(key) && !!owner.type() && wiring.types.propertiesOf(owner.type()!).has(key);
  if (asked.some((owner) => keys.some((key) => isMerged(owner, key)))) return "";
  const assigned = asked.find((owner) => keys.some((key) => wiring.mayBeAssigned(owner, key)));
  return assigned && `only an assignment or an override gives ${assigned.shape.name} such a member`;
}

function placesTried(keys: readonly string[], { tried, asked, deadEnd }: Resolution): string[] {
  if (deadEnd) {
    const [name] = deadEnd.rest.split(".") as [string];
    return [`no ${name} on ${deadEnd.reached}${hint(nearest(name, deadEnd.names))}`];
  }
  const onBases = tried.map(({ route: { base, name }, names = [] }) => {
    return `no ${name} on ${base}${hint(nearest(name, names))}`;
  });
  const match = nearest(
    keys.at(-1)!,
    asked.flatMap(({ shape }) => [...shape.slots.keys()]),
  );
  const onOwners = asked.map(({ shape }) => {
    return `no ${keys.join(" or ")} on ${shape.name}${hint(shape.slots.has(match ?? "") ? match : undefined)}`;
  });
  return [...new Set([...onBases, ...onOwners])];
}

const hint = (match: string | undefined): string => (match ? `; did you mean ${match}?` : "");
