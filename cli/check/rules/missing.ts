import { keysOf } from "../../../runtime/wiring/model.js";
import { nearest } from "../../../runtime/wiring/nearest.js";
import type { Wiring } from "../../wiring/index.js";
import { chainOf, type Instance } from "../../wiring/instances.js";
import { type Slot, specOf } from "../../wiring/members.js";
import type { Resolution } from "../../wiring/resolve.js";
import { at, type Finding, labelOf } from "../finding.js";

/** Fields and parameters that nothing provides, or that only a scope does. */
export function* missing(wiring: Wiring): Iterable<Finding> {
  for (const { instance, slot, resolution } of wiring.needs) {
    const { answers, ends, tried } = resolution;
    // A base that does not exist is a finding of its own, and the likely cause.
    const isExplained = answers.length > 0 || ends.includes("unknown") || tried.some(({ names }) => !names);
    const finding = isExplained || slot.isAssigned ? undefined : judge(wiring, instance, slot, resolution);
    if (finding && !mayComeLater(wiring, instance, slot, resolution)) yield finding;
  }
}

function judge(wiring: Wiring, instance: Instance, slot: Slot, resolution: Resolution): Finding | undefined {
  const { asked, ends } = resolution;
  const keys = keysOf(specOf(slot));
  const label = labelOf(instance, slot);
  const offers = ({ shape }: Pick<Instance, "shape">): boolean => keys.some((key) => shape.slots.has(key));

  const scope = wiring.instances.find((other) => offers(other) && isInScopeOf(other, asked, instance));
  if (slot.isOptional && !scope) return undefined;
  const place = { ...at(wiring, instance, slot), notes: placesTried(keys, resolution) };
  if (scope) {
    const [owner, name] = [instance.owners[0]!.shape.name, scope.shape.name];
    return {
      severity: slot.isOptional || ends.includes("outside") ? "warning" : "error",
      code: "SCOPE_ONLY",
      message: `Only the scope ${name} has what ${label} asks for, and ${owner} cannot see into its scopes.`,
      ...place,
      remedy: `Let ${name} build ${instance.shape.name}, or pass the value to the method that needs it.`,
    };
  }

  // A module that is not seen to be created may be meant for an owner which has the name.
  const isCreated = ends.every((end) => end === "seen");
  const isElsewhere = wiring.classes.all.some(
    (shape) => shape.isModule && offers({ shape }) && !chainOf(instance).some((each) => each.shape === shape),
  );
  if (!isCreated && isElsewhere) return undefined;
  const top = chainOf(instance).at(-1)!.shape.name;
  const message = `Nothing provides ${label}.`;
  if (!ends.includes("outside"))
    return { severity: "error", code: "MISSING", message, ...place, remedy: remedyFor(instance, slot, keys) };
  return {
    severity: "warning",
    code: "MISSING",
    message,
    ...place,
    notes: [...place.notes, `${top} may be created elsewhere, with an owner that has it`],
    remedy: `Declare ${keys.at(-1)} on ${top}, as a Lookup if an owner is to provide it.`,
  };
}

/** Whether an object is a scope of one of some modules, or is inside one, without being the asker. */
function isInScopeOf(candidate: Instance, modules: readonly Instance[], asker: Instance): boolean {
  const chain = chainOf(candidate);
  const scope = chain.findLast(
    (each) => each.origin.kind === "call" && !modules.includes(each) && each !== asker,
  );
  return (
    candidate.shape.isModule &&
    !chain.includes(asker) &&
    !!scope?.owners.some((owner) => chainOf(owner).some((above) => modules.includes(above)))
  );
}

/** The ways in which a value may arrive that the classes do not show. */
function mayComeLater(wiring: Wiring, instance: Instance, slot: Slot, { asked }: Resolution): boolean {
  const isMerged = ({ shape, type }: Instance, key: string): boolean =>
    !shape.slots.has(key) && !!type && wiring.types.propertiesOf(type).has(key);
  return (
    (slot.kind === "injected" && wiring.mayBeGiven(instance, slot.name)) ||
    asked.some((owner) =>
      keysOf(specOf(slot)).some((key) => isMerged(owner, key) || wiring.mayBeAssigned(owner, key)),
    )
  );
}

function placesTried(keys: readonly string[], { tried, asked }: Resolution): string[] {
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

function remedyFor(
  { origin, owners: [owner], shape }: Instance,
  slot: Slot,
  keys: readonly string[],
): string {
  const declare = `Declare ${keys.at(-1)} on ${owner?.shape.name}`;
  if (slot.kind === "parameter") return `${declare}, or give the parameter a default.`;
  if (origin.kind === "root")
    return `Give it a value, as in create(${shape.name}, { ${slot.name} }), or make it optional.`;
  if (origin.kind === "call" && shape.isModule)
    return `Pass ${slot.name} among the values of ${origin.creation.by}(), declare it on ${owner?.shape.name}, or make it optional.`;
  return `${declare}, or make the field optional.`;
}
