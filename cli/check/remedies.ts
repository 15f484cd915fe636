import type { Type } from "typescript/sync";
import { isTypoOf, nearest } from "../typos.js";
import { siteAt } from "../source/site.js";
import type { Dependency, Wiring } from "../wiring/index.js";
import { ownerChainOf, type MemberRef, type Instance } from "../wiring/instance.js";
import { isInjected } from "../wiring/members.js";
import { exactNameOf, keysOf, lookupNamesOf } from "../wiring/names.js";
import { type Finding, labelOf } from "./finding.js";
import { rename, replaceString } from "./fixes.js";

// "Declare it" quiets any MISSING, and often by building a second copy of something. So it comes last.

export type Advice = Pick<Finding, "remedy" | "fix"> & { readonly note?: string };

/** What to do about a field or parameter that nothing provides. */
export function adviceFor(wiring: Wiring, dependency: Dependency): Advice {
  const { deadEnd } = dependency.resolution;
  if (deadEnd) {
    const remedy = `Correct the path, or add ${deadEnd.rest.split(".")[0]} to ${deadEnd.reached}.`;
    return correctTypo(wiring, dependency, false) ?? { remedy };
  }
  return (
    adviseForwarding(wiring, dependency) ??
    adviseSiblingLookup(wiring, dependency) ??
    correctTypo(wiring, dependency, false) ??
    adviseLookupByType(wiring, dependency) ?? { remedy: adviseDeclaring(wiring, dependency) }
  );
}

/** A near match whose type fits. `isStrict` takes only one that is hardly anything but a slip. */
export function correctTypo(wiring: Wiring, dependency: Dependency, isStrict: boolean): Advice | undefined {
  const { instance, member, resolution } = dependency;
  const { types } = wiring;
  // What the class asks for under another name is another thing.
  const taken = new Set(wiring.injectedMembersOf(instance).flatMap(keysOf));
  const pick = (name: string, candidates: readonly string[], typeOf: (name: string) => Type | undefined) => {
    const near = candidates.filter((each) => (isStrict ? isTypoOf(name, each) : nearest(name, [each])));
    return nearest(
      name,
      near.filter((each) => !taken.has(each) && fits(wiring, dependency, typeOf(each))),
    );
  };

  let [wrong, right]: (string | undefined)[] = [];
  for (const { route, names = [] } of resolution.triedBases) {
    const base = instance.classInfo.members.get(route.base);
    const type = base && wiring.resolver.typesOf({ holder: instance, member: base }, true).at(-1);
    if (right === undefined)
      [wrong, right] = [
        route.name,
        pick(route.name, names, (name) => type && types.propertyOf(type, name).type),
      ];
  }
  const { deadEnd } = resolution;
  const path = (deadEnd?.rest ?? exactNameOf(member) ?? "").split(".");
  if (deadEnd || path.length > 1) {
    // Only one step is corrected, so the type at the end is not known yet.
    const names = deadEnd?.names ?? membersOfOwners(resolution.searchedOwners).map((ref) => ref.member.name);
    const step = pick(path[0]!, names, () => undefined);
    if (step !== undefined) right = [deadEnd?.reached ?? [], step, ...path.slice(1)].flat().join(".");
  }
  if (right === undefined && !deadEnd) {
    const offered = new Map(
      membersOfOwners(resolution.searchedOwners.toReversed()).map((ref) => [ref.member.name, ref]),
    );
    wrong = keysOf(member).at(-1)!;
    right = pick(wrong, [...offered.keys()], (name) => injectedTypesOf(wiring, offered.get(name)!).at(-1));
  }
  if (right === undefined || member.declaringClass.source.kind !== "own") return undefined;

  const exact = member.annotation?.lookupName;
  if (exact) {
    const fix = replaceString(siteAt(member.declaringClass.source, exact.place), right);
    return { remedy: `Ask for ${JSON.stringify(right)}, if that is what you mean.`, fix };
  }
  const name = member.name.slice(0, member.name.length - wrong!.length) + right;
  return { remedy: `Rename it to ${name}, if that is what you mean.`, fix: rename(member, name) };
}

/** Another field of the class has a property of just that name. */
function adviseForwarding(wiring: Wiring, dependency: Dependency): Advice | undefined {
  const { instance, member } = dependency;
  if (
    member.kind !== "injected" ||
    member.annotation?.markers.length ||
    member.declaringClass.source.kind !== "own"
  )
    return undefined;
  const name = keysOf(member).at(-1)!;
  const prefix = member.name.slice(0, member.name.length - name.length);
  for (const base of instance.classInfo.members.values()) {
    const isData = base !== member && base.kind !== "method" && !base.model?.isPrivate;
    const isNested = instance.children.get(base.name)?.classInfo.isModule;
    const type = isData && !isNested ? wiring.typeOf(instance, base) : undefined;
    const property =
      type && wiring.types.is(type, "Object") ? wiring.types.propertyOf(type, name) : undefined;
    if (
      property?.has !== "yes" ||
      !fits(wiring, dependency, property.type) ||
      wiring.types.isPlatformType(type!)
    )
      continue;
    const options = prefix === "_" ? "" : `, { prefix: "" }`;
    return {
      note: `${base.name} has ${name}`,
      remedy: `To forward it, add @lawOfDemeter(${JSON.stringify(base.name)}${options}) to ${instance.classInfo.name}.`,
    };
  }
  return undefined;
}

/** A module beside the asker's has the name, and an owner has that module. */
function adviseSiblingLookup(wiring: Wiring, dependency: Dependency): Advice | undefined {
  const { instance, member, resolution } = dependency;
  const chain = ownerChainOf(instance);
  const reachable = resolution.searchedOwners.map((owner): [Instance, string] => [owner, ""]);
  for (const [parent, path] of reachable) {
    for (const [name, module] of parent.children) {
      if (!module.classInfo.isModule || chain.includes(module) || parent.classInfo.members.get(name)!.list)
        continue;
      reachable.push([module, `${path}${name}.`]);
      const found = keysOf(member).flatMap((key) => module.classInfo.members.get(key) ?? [])[0];
      if (!found || isInjected(found)) continue;
      const target = `${path}${name}.${found.name}`;
      return {
        note: `${module.classInfo.name}, a module beside it, has ${found.name}`,
        remedy: lookupLine(wiring, dependency, target, { holder: module, member: found }),
      };
    }
  }
  return undefined;
}

/** An owner has one member of just that class, under another name. */
function adviseLookupByType(wiring: Wiring, dependency: Dependency): Advice | undefined {
  const { instance, member, resolution } = dependency;
  const { types } = wiring;
  const declared = wiring.typeOf(instance, member);
  const wanted = declared && types.withoutNull(declared);
  if (!wanted || !types.is(wanted, "Object") || types.propertiesOf(wanted).size === 0) return undefined;
  const taken = new Set(wiring.injectedMembersOf(instance).flatMap(keysOf));
  const isOwnProvider = ({ holder, member: { name } }: MemberRef): boolean =>
    ownerChainOf(instance).includes(holder.children.get(name)!);
  const [only, ...others] = membersOfOwners(resolution.searchedOwners).filter(
    (ref) =>
      ref.member.kind !== "method" &&
      !taken.has(ref.member.name) &&
      !isOwnProvider(ref) &&
      injectedTypesOf(wiring, ref).includes(wanted),
  );
  if (!only || others.length > 0) return undefined;
  return {
    note: `${labelOf(only.holder, only.member)} has that type`,
    remedy: lookupLine(wiring, dependency, only.member.name, only),
  };
}

function lookupLine(
  wiring: Wiring,
  { instance, member }: Dependency,
  target: string,
  ref: MemberRef,
): string {
  const isOwn = member.declaringClass.source.kind === "own";
  const type = (isOwn ? wiring.typeOf(instance, member) : undefined) ?? wiring.typeOf(ref.holder, ref.member);
  const lookup = `Lookup<${type ? wiring.types.print(type) : "Type"}, ${JSON.stringify(target)}>`;
  if (isOwn) return `Write ${member.kind === "parameter" ? "" : "declare "}${member.name}: ${lookup}.`;
  // A library's class cannot be changed, so the owner that has the member passes it on.
  const top = ownerChainOf(ref.holder)[target.split(".").length - 1] ?? ref.holder;
  return `Add get ${keysOf(member).at(-1)}() { return this.${target}; } to ${top.classInfo.name}.`;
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
  } else if (origin.kind === "root")
    remedy = `give it a value, as in create(${classInfo.name}, { ${member.name} })${or("make it optional")}`;
  else if (origin.kind === "call" && classInfo.isModule)
    remedy = `pass ${member.name} among the values of ${origin.creation.by}(), ${isOwn ? "" : "or "}declare it on ${owner?.classInfo.name}${or("make it optional")}`;

  const route = resolution.triedBases.find(({ names }) => names)?.route;
  const base = route && wiring.typeOf(instance, classInfo.members.get(route.base)!);
  if (!route) return `${remedy[0]!.toUpperCase()}${remedy.slice(1)}.`;
  const holder =
    base && !wiring.types.isUnknown(base) ? wiring.types.print(wiring.types.withoutNull(base)) : route.base;
  return `Add ${route.name} to ${holder}, from which it would be forwarded. If it is not meant to be, ${remedy}.`;
}

const membersOfOwners = (owners: readonly Instance[]): MemberRef[] =>
  owners.flatMap((holder) =>
    [...holder.classInfo.members.values()].flatMap((member) => (member.list ? [] : { holder, member })),
  );

const injectedTypesOf = ({ resolver }: Wiring, ref: MemberRef): Type[] =>
  resolver.typesOfCandidate({ kind: "owner", ...ref });

function fits(
  { types, declared }: Wiring,
  { instance, member }: Dependency,
  given: Type | undefined,
): boolean {
  const wanted = declared.of(instance, member);
  return !wanted || !given || types.isGeneric(wanted) || types.isAssignable(types.withoutNull(given), wanted);
}
