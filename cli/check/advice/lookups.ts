import type { Type } from "typescript/sync";
import { remember } from "../../maps.js";
import type { Dependency, Wiring } from "../../wiring/index.js";
import { type Instance, type MemberRef, ownerChainOf } from "../../wiring/instance.js";
import { isInjected } from "../../wiring/members.js";
import { exactNameOf, keysOf } from "../../wiring/names.js";
import { labelOf } from "../finding.js";
import { type Advice, injectedTypesOf, namesInjectedBy } from "./advice.js";

/** A member of a nested module, and the path to it from the module that is searched. */
interface NestedMember extends MemberRef {
  readonly path: readonly string[];
}

// Each owner is indexed once, so the time for one finding does not grow with the size of its module.
const nestedByName = new WeakMap<Instance, ReadonlyMap<string, readonly NestedMember[]>>();
const membersByType = new WeakMap<Instance, ReadonlyMap<Type, readonly MemberRef[]>>();

/** Advises a dotted `Lookup` if a module that is nested in one of the owners has the name. */
export function adviseSiblingLookup(wiring: Wiring, dependency: Dependency): Advice | undefined {
  const { instance, member, resolution } = dependency;
  const isOutsideConsumer = ({ holder }: NestedMember): boolean => !ownerChainOf(holder).includes(instance);
  const [nearest] = resolution.searchedOwners
    .flatMap((owner) =>
      keysOf(member).flatMap((key) => nestedMembersOf(owner).get(key)?.find(isOutsideConsumer) ?? []),
    )
    .toSorted((a, b) => a.path.length - b.path.length);
  return (
    nearest && {
      note: `the sibling module ${nearest.holder.classInfo.name} has ${nearest.member.name}`,
      remedy: lookupLine(wiring, dependency, nearest.path.join("."), nearest),
    }
  );
}

/** The members that the nested modules of `owner` provide, by name, the least deeply nested first. */
function nestedMembersOf(owner: Instance): ReadonlyMap<string, readonly NestedMember[]> {
  return remember(nestedByName, owner, () => {
    const byName = new Map<string, NestedMember[]>();
    const queue: [Instance, string[]][] = [[owner, []]];
    for (const [holder, path] of queue) {
      for (const member of holder.classInfo.members.values()) {
        if (member.list !== undefined || isInjected(member)) continue;
        const nested = { holder, member, path: [...path, member.name] };
        const child = holder.children.get(member.name);
        if (child?.classInfo.isModule) queue.push([child, nested.path]);
        if (holder !== owner) remember(byName, member.name, () => []).push(nested);
      }
    }
    return byName;
  });
}

/** Advises a `Lookup` if exactly one member of the owners has the wanted type, under another name. */
export function adviseLookupByType(wiring: Wiring, dependency: Dependency): Advice | undefined {
  const [only, another] = membersOfWantedType(wiring, dependency);
  if (!only || another) return undefined;
  const { member } = dependency;
  const { name } = only.member;
  const mayRename = member.declaringClass.source.kind === "own" && exactNameOf(member) === undefined;
  return {
    note: `${labelOf(only.holder, only.member)} has that type`,
    remedy: `${lookupLine(wiring, dependency, name, only)}${mayRename ? ` Or rename ${member.name} to ${name}.` : ""}`,
  };
}

/** Advises a `Lookup` for a dependency whose name leads to the wrong member. */
export function adviseOtherMember(wiring: Wiring, dependency: Dependency): string {
  const { instance, member } = dependency;
  const type = wiring.typeOf(instance, member);
  const lookup = `Lookup<${type ? wiring.types.print(type) : "Type"}, "name">`;
  return (
    adviseLookupByType(wiring, dependency)?.remedy ??
    `Write ${lookup} as its type, with the name of the member that it should get.`
  );
}

function* membersOfWantedType(wiring: Wiring, { instance, member }: Dependency): Generator<MemberRef> {
  const { types } = wiring;
  const declared = wiring.typeOf(instance, member);
  const wanted = declared && types.withoutNull(declared);
  if (!wanted || !types.is(wanted, "Object") || types.propertiesOf(wanted).size === 0) return;
  const taken = namesInjectedBy(wiring, instance);
  const chain = ownerChainOf(instance);
  const owners = chain.slice(1);
  for (const owner of owners) {
    for (const ref of membersByTypeOf(wiring, owner).get(wanted) ?? []) {
      const { name } = ref.member;
      const buildsConsumer = chain.includes(owner.children.get(name)!);
      const isHidden = owners.find(({ classInfo }) => classInfo.members.has(name)) !== owner;
      if (!taken.has(name) && !buildsConsumer && !isHidden) yield ref;
    }
  }
}

function membersByTypeOf(wiring: Wiring, holder: Instance): ReadonlyMap<Type, readonly MemberRef[]> {
  return remember(membersByType, holder, () => {
    const byType = new Map<Type, MemberRef[]>();
    for (const member of holder.classInfo.members.values()) {
      if (member.list !== undefined || member.kind === "method") continue;
      for (const type of new Set(injectedTypesOf(wiring, { holder, member })))
        remember(byType, type, () => []).push({ holder, member });
    }
    return byType;
  });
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
  // A library's class cannot be changed, so the owner has to expose the member under the wanted name.
  const top = ownerChainOf(ref.holder)[target.split(".").length - 1] ?? ref.holder;
  return `Add get ${keysOf(member).at(-1)}() { return this.${target}; } to ${top.classInfo.name}.`;
}
