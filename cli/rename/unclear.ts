import { labelOf } from "../check/finding.js";
import { shownSite, siteOf } from "../source/site.js";
import type { Wiring } from "../wiring/index.js";
import { lookupNamesOf } from "../wiring/names.js";
import type { Plan } from "./plan.js";

/** One line for each place that has an old name, and that may or may not mean the renamed member. */
export function unclearUses(wirings: readonly Wiring[], { index, properties }: Plan): string[] {
  const oldNames = new Set([...properties.keys()].map(({ name }) => name));
  const accesses = [...oldNames]
    .flatMap((name) => index.untypedAccesses(name))
    .map(
      ({ source, node, name }) =>
        `${shownSite(siteOf(source, node))}: ${name} is not renamed here, because its object has the type any.`,
    );
  const dependencies = wirings
    .flatMap((wiring) => wiring.dependencies)
    .filter(({ member, resolution: { candidates, searchEnds } }) => {
      const hasUnknownProvider = candidates.length === 0 && searchEnds.some((end) => end !== "seen");
      if (!hasUnknownProvider || !lookupNamesOf(member).some((name) => oldNames.has(name))) return false;
      const property = index.ofMember(member);
      return !property || !properties.has(property);
    })
    .map(({ instance, member }) => {
      const site = siteOf(member.declaringClass.source, member.key);
      return `${shownSite(site)}: ${labelOf(instance, member)} is not renamed, because its provider is not known.`;
    });
  return [...new Set([...accesses, ...dependencies])];
}
