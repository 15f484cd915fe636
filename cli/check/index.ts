import { groupBy, uniqueBy } from "../maps.js";
import type { Site } from "../source/site.js";
import type { Wiring } from "../wiring/index.js";
import { type Finding, type Gap, idOf, type Report, type Rule } from "./finding.js";
import { absentBases, secondCopies, shadowedNames } from "./rules/bases.js";
import { circles, endlessPaths } from "./rules/circles.js";
import { compileErrors } from "./rules/compile.js";
import { forgottenDecorators } from "./rules/decorators.js";
import { unseenCode } from "./rules/gaps.js";
import { misfits } from "./rules/misfits.js";
import { missing } from "./rules/missing.js";
import { ownerlessComponents } from "./rules/ownerless.js";
import { unbuildableProviders } from "./rules/providers.js";
import { unshareableState } from "./rules/sharing.js";
import { hastyGetters, unstartedGetters } from "./rules/start.js";
import { capturedState, earlyReads, hiddenProviders } from "./rules/state.js";

const RULES: readonly Rule[] = [
  missing,
  ownerlessComponents,
  misfits,
  absentBases,
  shadowedNames,
  secondCopies,
  unbuildableProviders,
  forgottenDecorators,
  capturedState,
  earlyReads,
  hiddenProviders,
  circles,
  endlessPaths,
  hastyGetters,
  unstartedGetters,
  unshareableState,
  compileErrors,
  unseenCode,
];

/** Each mistake once, however many paths and programs lead to it, in the order of the files. */
export function check(wirings: readonly Wiring[]): Report {
  const placed = wirings.length > 1 ? wirings.map(placedModules) : [];
  const remarks = wirings.flatMap((wiring, index) =>
    RULES.flatMap((rule) => [...rule(wiring)]).filter(
      // A library's own program can only guess at the owner that an application shows.
      ({ presumed }) =>
        !presumed || !placed.some((modules, other) => other !== index && modules.has(presumed)),
    ),
  );
  const findings = remarks
    .filter((remark): remark is Finding => remark.severity !== "gap")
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
  const gaps = remarks.filter((remark): remark is Gap => remark.severity === "gap");
  return {
    findings: merged.toSorted(bySite),
    gaps: uniqueBy(gaps, ({ site, message }) => `${keyOf(site)} ${message}`).toSorted(bySite),
  };
}

function placedModules({ instances }: Wiring): Set<string> {
  const placed = instances.filter(
    ({ shape, owners, creator }) => shape.isModule && (owners[0] || creator === "seen"),
  );
  return new Set(placed.flatMap(({ shape }) => shape.lineage.map(idOf)));
}

const keyOf = ({ source, start }: Site): string => `${source.path}:${start}`;

const bySite = ({ site: a }: Finding | Gap, { site: b }: Finding | Gap): number =>
  a.source.path.localeCompare(b.source.path, "en") || a.start - b.start;
