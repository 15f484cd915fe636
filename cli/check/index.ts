import { validate } from "../../babel-plugin/src/validate.js";
import { uniqueBy } from "../maps.js";
import { shownSite } from "../source/site.js";
import type { Wiring } from "../wiring/index.js";
import { type Finding, type Rule, sentencesOf } from "./finding.js";
import { absentBases, shadowedNames } from "./rules/bases.js";
import { circles } from "./rules/circles.js";
import { misfits } from "./rules/misfits.js";
import { missing } from "./rules/missing.js";
import { unbuildableProviders } from "./rules/providers.js";
import { unshareableState } from "./rules/sharing.js";

const RULES: readonly Rule[] = [
  missing,
  misfits,
  absentBases,
  shadowedNames,
  unbuildableProviders,
  circles,
  unshareableState,
  compileErrors,
];

export function check(wiring: Wiring): Finding[] {
  return RULES.flatMap((rule) => [...rule(wiring)]);
}

/** Each mistake once, however many paths lead to it, in the order of the files. */
export function arrange(findings: readonly Finding[]): Finding[] {
  const errorsFirst = findings.toSorted((a, b) => a.severity.localeCompare(b.severity));
  return uniqueBy(errorsFirst, ({ site, code, message }) => `${shownSite(site)} ${code} ${message}`).toSorted(
    ({ site: a }, { site: b }) =>
      a.source.path.localeCompare(b.source.path, "en") || a.line - b.line || a.column - b.column,
  );
}

/** What either plugin would refuse to compile. */
function* compileErrors({ sources }: Wiring): Iterable<Finding> {
  for (const source of sources) {
    for (const { code, place, message } of validate(source.model))
      yield {
        severity: "error",
        code,
        ...sentencesOf(message),
        site: { source, ...place },
        path: [],
        notes: [],
      };
  }
}
