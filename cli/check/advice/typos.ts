import type { Type } from "typescript/sync";
import { siteAt } from "../../source/site.js";
import { isTypoOf, type NameTable, similarNames } from "../../typos.js";
import type { Dependency, Wiring } from "../../wiring/index.js";
import { isCurrent } from "../../wiring/members.js";
import { exactNameOf, keysOf } from "../../wiring/names.js";
import { rename, replaceString } from "../fixes.js";
import { type Advice, fits, injectedTypesOf, namesInjectedBy } from "./advice.js";

/** Each comparison of types is a request to TypeScript, so only the closest names are tried. */
const MAX_TRIED = 8;

/** Advises a similar name whose type fits. With `isStrict`, only one that is almost certainly what was meant. */
export function correctTypo(wiring: Wiring, dependency: Dependency, isStrict: boolean): Advice | undefined {
  const { member } = dependency;
  const { source } = member.declaringClass;
  const correction = source.kind === "own" ? findCorrection(wiring, dependency, isStrict) : undefined;
  if (!correction) return undefined;
  const { wrong, right } = correction;
  const exact = member.annotation?.lookupName;
  if (exact) {
    const fix = replaceString(siteAt(source, exact.place), right);
    return { remedy: `Ask for ${JSON.stringify(right)}, if that is what you mean.`, fix };
  }
  const name = member.name.slice(0, member.name.length - wrong.length) + right;
  return { remedy: `Rename it to ${name}, if that is what you mean.`, fix: rename(member, name) };
}

/** Looks on the bases, then along a dotted path, then on the owners. */
function findCorrection(
  wiring: Wiring,
  dependency: Dependency,
  isStrict: boolean,
): { wrong: string; right: string } | undefined {
  const { instance, member, resolution } = dependency;
  const { triedBases, deadEnd } = resolution;
  const scopes = isCurrent(member)
    ? resolution.searchedOwners.flatMap((owner) => wiring.scopes().of(owner))
    : [];
  const searchedOwners = [...scopes, ...resolution.searchedOwners];
  const taken = namesInjectedBy(wiring, instance);
  const pick = (
    written: string,
    tables: readonly NameTable[],
    typeOf?: (name: string) => Type | undefined,
  ): string | undefined => {
    let triesLeft = MAX_TRIED;
    // Two swapped letters are two edits.
    for (const name of similarNames(written, tables, isStrict ? 2 : undefined)) {
      const isListElement = name.endsWith("]");
      if (taken.has(name) || isListElement || (isStrict && !isTypoOf(written, name))) continue;
      if (fits(wiring, dependency, typeOf?.(name))) return name;
      if (--triesLeft === 0) break;
    }
    return undefined;
  };

  for (const { route, names = [] } of triedBases) {
    const base = instance.classInfo.members.get(route.base);
    const type = base && wiring.resolver.typesOf({ holder: instance, member: base }, true).at(-1);
    const right = pick(route.name, names, (name) => type && wiring.types.propertyOf(type, name).type);
    if (right !== undefined) return { wrong: route.name, right };
  }

  const wrong = keysOf(member).at(-1)!;
  const ownerTables = searchedOwners.map(({ classInfo }) => classInfo.members);
  const [step = "", ...rest] = (deadEnd?.rest ?? exactNameOf(member) ?? "").split(".");
  if (deadEnd || rest.length > 0) {
    // Only one step is corrected, so the type at the end of the path is not known yet.
    const right = pick(step, deadEnd?.names ?? ownerTables);
    if (right !== undefined)
      return { wrong, right: [deadEnd?.reached ?? [], right, ...rest].flat().join(".") };
    if (deadEnd) return undefined;
  }

  const right = pick(wrong, ownerTables, (name) => {
    const holder = searchedOwners.find(({ classInfo }) => classInfo.members.has(name))!;
    return injectedTypesOf(wiring, { holder, member: holder.classInfo.members.get(name)! }).at(-1);
  });
  return right === undefined ? undefined : { wrong, right };
}
