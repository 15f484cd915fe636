import type { Type } from "typescript/sync";
import { isSlipFor, nearest } from "../slips.js";
import { siteAt } from "../source/site.js";
import type { Need, Wiring } from "../wiring/index.js";
import { chainOf, type Held, type Instance } from "../wiring/instance.js";
import { isAsking } from "../wiring/members.js";
import { exactNameOf, keysOf, namesAskedBy } from "../wiring/names.js";
import { type Finding, labelOf } from "./finding.js";
import { rename, respell } from "./fixes.js";

// "Declare it" quiets any MISSING, and often by building a second copy of something. So it comes last.

export type Advice = Pick<Finding, "remedy" | "fix"> & { readonly note?: string };

/** What to do about a field or parameter that nothing provides. */
export function adviceFor(wiring: Wiring, need: Need): Advice {
  const { deadEnd } = need.resolution;
  if (deadEnd) {
    const remedy = `Correct the path, or add ${deadEnd.rest.split(".")[0]} to ${deadEnd.reached}.`;
    return correctSlip(wiring, need, false) ?? { remedy };
  }
  return (
    forwardIt(wiring, need) ??
    reachSibling(wiring, need) ??
    correctSlip(wiring, need, false) ??
    lookUpByType(wiring, need) ?? { remedy: declareIt(wiring, need) }
  );
}

/** A near match whose type fits. `isStrict` takes only one that is hardly anything but a slip. */
export function correctSlip(wiring: Wiring, need: Need, isStrict: boolean): Advice | undefined {
  const { instance, slot, resolution } = need;
  const { types } = wiring;
  // What the class asks for under another name is another thing.
  const taken = new Set(wiring.dependenciesOf(instance).flatMap(keysOf));
  const pick = (name: string, candidates: readonly string[], typeOf: (name: string) => Type | undefined) => {
    const near = candidates.filter((each) => (isStrict ? isSlipFor(name, each) : nearest(name, [each])));
    return nearest(
      name,
      near.filter((each) => !taken.has(each) && fits(wiring, need, typeOf(each))),
    );
  };

  let [wrong, right]: (string | undefined)[] = [];
  for (const { route, names = [] } of resolution.tried) {
    const base = instance.shape.slots.get(route.base);
    const type = base && wiring.resolver.typesOf({ holder: instance, slot: base }, true).at(-1);
    if (right === undefined)
      [wrong, right] = [route.name, pick(route.name, names, (name) => type && types.offer(type, name).type)];
  }
  const { deadEnd } = resolution;
  const path = (deadEnd?.rest ?? exactNameOf(slot) ?? "").split(".");
  if (deadEnd || path.length > 1) {
    // Only one step is corrected, so the type at the end is not known yet.
    const names = deadEnd?.names ?? membersOf(resolution.asked).map((held) => held.slot.name);
    const step = pick(path[0]!, names, () => undefined);
    if (step !== undefined) right = [deadEnd?.reached ?? [], step, ...path.slice(1)].flat().join(".");
  }
  if (right === undefined && !deadEnd) {
    const offered = new Map(membersOf(resolution.asked.toReversed()).map((held) => [held.slot.name, held]));
    wrong = keysOf(slot).at(-1)!;
    right = pick(wrong, [...offered.keys()], (name) => servedBy(wiring, offered.get(name)!).at(-1));
  }
  if (right === undefined || slot.declarer.source.kind !== "own") return undefined;

  const exact = slot.annotation?.lookupName;
  if (exact) {
    const fix = respell(siteAt(slot.declarer.source, exact.place), right);
    return { remedy: `Ask for ${JSON.stringify(right)}, if that is what you mean.`, fix };
  }
  const name = slot.name.slice(0, slot.name.length - wrong!.length) + right;
  return { remedy: `Rename it to ${name}, if that is what you mean.`, fix: rename(slot, name) };
}

/** Another field of the class has a property of just that name. */
function forwardIt(wiring: Wiring, need: Need): Advice | undefined {
  const { instance, slot } = need;
  if (slot.kind !== "injected" || slot.annotation?.markers.length || slot.declarer.source.kind !== "own")
    return undefined;
  const name = keysOf(slot).at(-1)!;
  const prefix = slot.name.slice(0, slot.name.length - name.length);
  for (const base of instance.shape.slots.values()) {
    const isData = base !== slot && base.kind !== "method" && !base.member?.isPrivate;
    const isNested = instance.children.get(base.name)?.shape.isModule;
    const type = isData && !isNested ? wiring.typeOf(instance, base) : undefined;
    const offer = type && wiring.types.is(type, "Object") ? wiring.types.offer(type, name) : undefined;
    if (offer?.has !== "yes" || !fits(wiring, need, offer.type) || wiring.types.isPlatformType(type!))
      continue;
    const options = prefix === "_" ? "" : `, { prefix: "" }`;
    return {
      note: `${base.name} has ${name}`,
      remedy: `To forward it, add @lawOfDemeter(${JSON.stringify(base.name)}${options}) to ${instance.shape.name}.`,
    };
  }
  return undefined;
}

/** A module beside the asker's has the name, and an owner has that module. */
function reachSibling(wiring: Wiring, need: Need): Advice | undefined {
  const { instance, slot, resolution } = need;
  const chain = chainOf(instance);
  const reachable = resolution.asked.map((owner): [Instance, string] => [owner, ""]);
  for (const [parent, path] of reachable) {
    for (const [member, module] of parent.children) {
      if (!module.shape.isModule || chain.includes(module) || parent.shape.slots.get(member)!.list) continue;
      reachable.push([module, `${path}${member}.`]);
      const found = keysOf(slot).flatMap((key) => module.shape.slots.get(key) ?? [])[0];
      if (!found || isAsking(found)) continue;
      const target = `${path}${member}.${found.name}`;
      return {
        note: `${module.shape.name}, a module beside it, has ${found.name}`,
        remedy: lookupLine(wiring, need, target, { holder: module, slot: found }),
      };
    }
  }
  return undefined;
}

/** An owner has one member of just that class, under another name. */
function lookUpByType(wiring: Wiring, need: Need): Advice | undefined {
  const { instance, slot, resolution } = need;
  const { types } = wiring;
  const declared = wiring.typeOf(instance, slot);
  const wanted = declared && types.withoutNull(declared);
  if (!wanted || !types.is(wanted, "Object") || types.propertiesOf(wanted).size === 0) return undefined;
  const taken = new Set(wiring.dependenciesOf(instance).flatMap(keysOf));
  const isOwnProvider = ({ holder, slot: { name } }: Held): boolean =>
    chainOf(instance).includes(holder.children.get(name)!);
  const [only, ...others] = membersOf(resolution.asked).filter(
    (held) =>
      held.slot.kind !== "method" &&
      !taken.has(held.slot.name) &&
      !isOwnProvider(held) &&
      servedBy(wiring, held).includes(wanted),
  );
  if (!only || others.length > 0) return undefined;
  return {
    note: `${labelOf(only.holder, only.slot)} has that type`,
    remedy: lookupLine(wiring, need, only.slot.name, only),
  };
}

function lookupLine(wiring: Wiring, { instance, slot }: Need, target: string, held: Held): string {
  const isOwn = slot.declarer.source.kind === "own";
  const type = (isOwn ? wiring.typeOf(instance, slot) : undefined) ?? wiring.typeOf(held.holder, held.slot);
  const lookup = `Lookup<${type ? wiring.types.print(type) : "Type"}, ${JSON.stringify(target)}>`;
  if (isOwn) return `Write ${slot.kind === "parameter" ? "" : "declare "}${slot.name}: ${lookup}.`;
  // A library's class cannot be changed, so the owner that has the member passes it on.
  const top = chainOf(held.holder)[target.split(".").length - 1] ?? held.holder;
  return `Add get ${keysOf(slot).at(-1)}() { return this.${target}; } to ${top.shape.name}.`;
}

function declareIt(wiring: Wiring, { instance, slot, resolution }: Need): string {
  const { origin, shape } = instance;
  const isOwn = slot.declarer.source.kind === "own";
  const owner = resolution.asked.find((each) => each.shape.source.kind === "own") ?? instance.owners[0];
  const wanted = namesAskedBy(slot).at(-1);
  const declare = `declare ${wanted} on ${owner?.shape.name}`;
  const or = (alternative: string): string => (isOwn ? `, or ${alternative}` : "");
  const top = chainOf(instance).at(-1)!;

  let remedy = `${declare}${or("make the field optional")}`;
  if (top.shape.source.kind !== "own" && top !== instance && owner?.shape.source.kind !== "own")
    remedy = `extend ${top.shape.name}, or nest it in a module of yours, and declare ${wanted} there`;
  else if (slot.kind === "parameter") {
    const other =
      exactNameOf(slot) === undefined ? `ask for another member with Lookup<Type, "name">, or ` : "";
    remedy = `${declare}${isOwn ? `, ${other || "or "}give the parameter a default` : ""}`;
  } else if (origin.kind === "root")
    remedy = `give it a value, as in create(${shape.name}, { ${slot.name} })${or("make it optional")}`;
  else if (origin.kind === "call" && shape.isModule)
    remedy = `pass ${slot.name} among the values of ${origin.creation.by}(), ${isOwn ? "" : "or "}declare it on ${owner?.shape.name}${or("make it optional")}`;

  const route = resolution.tried.find(({ names }) => names)?.route;
  const base = route && wiring.typeOf(instance, shape.slots.get(route.base)!);
  if (!route) return `${remedy[0]!.toUpperCase()}${remedy.slice(1)}.`;
  const holder =
    base && !wiring.types.isUnknown(base) ? wiring.types.print(wiring.types.withoutNull(base)) : route.base;
  return `Add ${route.name} to ${holder}, from which it would be forwarded. If it is not meant to be, ${remedy}.`;
}

const membersOf = (owners: readonly Instance[]): Held[] =>
  owners.flatMap((holder) =>
    [...holder.shape.slots.values()].flatMap((slot) => (slot.list ? [] : { holder, slot })),
  );

const servedBy = ({ resolver }: Wiring, held: Held): Type[] =>
  resolver.typesOfAnswer({ kind: "owner", ...held });

function fits({ types, declared }: Wiring, { instance, slot }: Need, given: Type | undefined): boolean {
  const wanted = declared.of(instance, slot);
  return !wanted || !given || types.isGeneric(wanted) || types.isAssignable(types.withoutNull(given), wanted);
}
