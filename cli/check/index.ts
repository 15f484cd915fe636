import { groupBy, uniqueBy } from "../maps.js";
import type { Site } from "../source/site.js";
import type { Wiring } from "../wiring/index.js";
import { type Finding, type Unjudged, idOf, type Report, type Rule } from "./finding.js";
import { absentBases, secondCopies, shadowedNames } from "./rules/bases.js";
import { cycles, lookupCycles } from "./rules/cycles.js";
import { compileErrors } from "./rules/compile.js";
import { capturedContext } from "./rules/context.js";
import { forgottenDecorators } from "./rules/decorators.js";
import { unjudgedCode } from "./rules/unjudged.js";
import { typeMismatches } from "./rules/type-mismatches.js";
import { missing } from "./rules/missing.js";
import { otherInjectorsDecorators } from "./rules/other-injectors.js";
import { ownerlessComponents } from "./rules/ownerless.js";
import { unclearOwnership } from "./rules/ownership.js";
import { unbuildableProviders } from "./rules/providers.js";
import { unshareableState } from "./rules/sharing.js";
import { earlyAwaitedReads, unstartedEagerMembers, unstartedGetters } from "./rules/start.js";
import { capturedState, earlyReads, hiddenProviders } from "./rules/state.js";

const RULES: readonly Rule[] = [
  missing,
  ownerlessComponents,
  typeMismatches,
  absentBases,
  shadowedNames,
  secondCopies,
  unbuildableProviders,
  forgottenDecorators,
  otherInjectorsDecorators,
  capturedState,
  earlyReads,
  hiddenProviders,
  cycles,
  lookupCycles,
  earlyAwaitedReads,
  unstartedGetters,
  unstartedEagerMembers,
  capturedContext,
  unclearOwnership,
  unshareableState,
  compileErrors,
  unjudgedCode,
];

/**
 * Runs every rule. Reports each mistake once, however many paths and programs lead to it, sorted by file and
 * position.
 */
export function check(wirings: readonly Wiring[]): Report {
  const placed = wirings.length > 1 ? wirings.map(modulesWithKnownOwner) : [];
  const results = wirings.flatMap((wiring, index) =>
    RULES.flatMap((rule) => [...rule(wiring)]).filter(
      // A library's own program has to guess at a module's owner. An application that creates the module knows
      // better.
      ({ assumedRoot }) =>
        !assumedRoot || !placed.some((modules, other) => other !== index && modules.has(assumedRoot)),
    ),
  );
  const findings = results
    .filter((result): result is Finding => result.severity !== "unjudged")
    .toSorted((a, b) => a.severity.localeCompare(b.severity));
  const merged = [
    ...groupBy(findings, ({ site, code, message }) => `${keyOf(site)} ${code} ${message}`).values(),
  ].map((same) => ({
    ...same[0]!,
    builders: uniqueBy(
      same.flatMap(({ builders }) => builders),
      keyOf,
    ),
  }));
  const unjudged = results.filter((result): result is Unjudged => result.severity === "unjudged");
  return {
    findings: merged.toSorted(bySite),
    unjudged: uniqueBy(unjudged, ({ site, message }) => `${keyOf(site)} ${message}`).toSorted(bySite),
  };
}

function modulesWithKnownOwner({ instances }: Wiring): Set<string> {
  const placed = instances.filter(
    ({ classInfo, owners, creator }) => classInfo.isModule && (owners[0] || creator === "seen"),
  );
  return new Set(placed.flatMap(({ classInfo }) => classInfo.hierarchy.map(idOf)));
}

const keyOf = ({ source, start }: Site): string => `${source.path}:${start}`;

const bySite = ({ site: a }: Finding | Unjudged, { site: b }: Finding | Unjudged): number =>
  a.source.path.localeCompare(b.source.path, "en") || a.start - b.start;
