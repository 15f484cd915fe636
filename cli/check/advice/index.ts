import type { Dependency, Wiring } from "../../wiring/index.js";
import { ownerChainOf } from "../../wiring/instance.js";
import { isCurrent } from "../../wiring/members.js";
import { exactNameOf, lookupNamesOf } from "../../wiring/names.js";
import type { Advice } from "./advice.js";
import { adviseForwarding } from "./forwarding.js";
import { adviseLookupByType, adviseSiblingLookup } from "./lookups.js";
import { correctTypo } from "./typos.js";

/**
 * What to do about a field or parameter that nothing provides. Declaring the name silences the error, but
 * often by building a second copy of something, so that advice comes last.
 */
export function adviceFor(wiring: Wiring, dependency: Dependency): Advice {
  const { deadEnd } = dependency.resolution;
  if (deadEnd) {
    const remedy = `Correct the path, or add ${deadEnd.rest.split(".")[0]} to ${deadEnd.reached}.`;
    return correctTypo(wiring, dependency, false) ?? { remedy };
  }
  if (isCurrent(dependency.member))
    return correctTypo(wiring, dependency, false) ?? { remedy: adviseScope(dependency) };
  return (
    adviseForwarding(wiring, dependency) ??
    adviseSiblingLookup(wiring, dependency) ??
    correctTypo(wiring, dependency, false) ??
    adviseLookupByType(wiring, dependency) ?? { remedy: adviseDeclaring(wiring, dependency) }
  );
}

function adviseScope({ instance, member }: Dependency): string {
  const module = ownerChainOf(instance).find(({ classInfo }) => classInfo.isModule) ?? instance;
  return `Declare ${lookupNamesOf(member).at(-1)} on a scope of ${module.classInfo.name}, or on ${module.classInfo.name} itself, or make the field optional.`;
}

function adviseDeclaring(wiring: Wiring, { instance, member, resolution }: Dependency): string {
  const { origin, classInfo } = instance;
  const isOwn = member.declaringClass.source.kind === "own";
  const owner =
    resolution.searchedOwners.find((each) => each.classInfo.source.kind === "own") ?? instance.owners[0];
  const wanted = lookupNamesOf(member).at(-1);
  const declare = `declare ${wanted} on ${owner?.classInfo.name}`;
  const or = (alternative: string): string => (isOwn ? `, or ${alternative}` : "");
  const top = ownerChainOf(instance).at(-1)!;

  let remedy = `${declare}${or("make the field optional")}`;
  if (top.classInfo.source.kind !== "own" && top !== instance && owner?.classInfo.source.kind !== "own")
    remedy = `extend ${top.classInfo.name}, or nest it in a module of yours, and declare ${wanted} there`;
  else if (member.kind === "parameter") {
    const other =
      exactNameOf(member) === undefined ? `ask for another member with Lookup<Type, "name">, or ` : "";
    remedy = `${declare}${isOwn ? `, ${other || "or "}give the parameter a default` : ""}`;
  } else if (origin.kind === "root" && origin.calls.some(({ by }) => by === "mount"))
    remedy = `add ${member.name} to the "takes" of mount(), with a token that is not optional${or("make the field optional")}`;
  else if (origin.kind === "root")
    remedy = `give it a value, as in create(${classInfo.name}, { ${member.name} })${or("make it optional")}`;
  else if (origin.kind === "call" && classInfo.isModule)
    remedy = `pass ${member.name} among the ${origin.creation.by === "mount" ? "request's " : ""}values of ${origin.creation.by}(), ${isOwn ? "" : "or "}declare it on ${owner?.classInfo.name}${or("make it optional")}`;

  const route = resolution.triedBases.find(({ names }) => names)?.route;
  const base = route && wiring.typeOf(instance, classInfo.members.get(route.base)!);
  if (!route) return `${remedy[0]!.toUpperCase()}${remedy.slice(1)}.`;
  const holder =
    base && !wiring.types.isUnknown(base) ? wiring.types.print(wiring.types.withoutNull(base)) : route.base;
  return `Add ${route.name} to ${holder}, from which it would be forwarded. If it is not meant to be, ${remedy}.`;
}
