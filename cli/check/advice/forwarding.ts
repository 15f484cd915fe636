import type { Type } from "typescript/sync";
import { remember } from "../../maps.js";
import type { Dependency, Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import type { Member } from "../../wiring/members.js";
import { keysOf } from "../../wiring/names.js";
import { type Advice, fits, namesInjectedBy } from "./advice.js";

interface Base {
  readonly base: Member;
  readonly type: Type;
}

const basesByProperty = new WeakMap<Instance, ReadonlyMap<string, readonly Base[]>>();

/** Advises `@lawOfDemeter` if another field of the class has a property of the missing name. */
export function adviseForwarding(wiring: Wiring, dependency: Dependency): Advice | undefined {
  const { instance, member } = dependency;
  if (
    member.kind !== "injected" ||
    member.annotation?.markers.length ||
    member.declaringClass.source.kind !== "own"
  )
    return undefined;
  const name = keysOf(member).at(-1)!;
  const bases = remember(basesByProperty, instance, () => indexBases(wiring, instance)).get(name);
  const found = bases?.find(({ base, type }) => {
    const property = wiring.types.propertyOf(type, name);
    return (
      property.has === "yes" &&
      fits(wiring, dependency, property.type) &&
      !needs(wiring, instance, base, name)
    );
  });
  if (!found) return undefined;
  const options = member.name === name ? `, { prefix: "" }` : "";
  return {
    note: `${found.base.name} has ${name}`,
    remedy: `To forward it, add @lawOfDemeter(${JSON.stringify(found.base.name)}${options}) to ${instance.classInfo.name}.`,
  };
}

/** Whether the object that `base` builds may itself inject `name`, directly or through other providers. Forwarding would then close a cycle. */
function needs(wiring: Wiring, holder: Instance, base: Member, name: string): boolean {
  const reached = new Set([base.name]);
  for (const provider of reached) {
    const built = holder.children.get(provider);
    for (const key of built ? namesInjectedBy(wiring, built) : []) reached.add(key);
  }
  return reached.has(name);
}

/** The members that an object could forward from, by the names of their properties. */
function indexBases(wiring: Wiring, instance: Instance): Map<string, Base[]> {
  const { types, resolver } = wiring;
  const byProperty = new Map<string, Base[]>();
  for (const base of instance.classInfo.members.values()) {
    const isModule = instance.children.get(base.name)?.classInfo.isModule;
    const isMissing =
      base.kind === "injected" &&
      resolver.resolve(instance, base).candidates.length === 0 &&
      !wiring.mayBeGiven(instance, base.name);
    if (base.kind === "method" || base.model?.isPrivate || isModule || isMissing) continue;
    const type = wiring.typeOf(instance, base);
    if (!type || !types.is(type, "Object") || types.isPlatformType(type)) continue;
    for (const name of types.propertiesOf(type).keys())
      remember(byProperty, name, () => []).push({ base, type });
  }
  return byProperty;
}
