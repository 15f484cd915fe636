import { type Class, decoratorOf, type Place, takesPart } from "../../../babel-plugin/src/model.js";
import { validate } from "../../../babel-plugin/src/validate.js";
import { remember } from "../../maps.js";
import { siteAt } from "../../source/site.js";
import type { Source } from "../../source/source.js";
import type { Wiring } from "../../wiring/index.js";
import { type Finding, splitRemedy } from "../finding.js";

const known = new WeakMap<Source, readonly Finding[]>();

/** What either plugin would refuse to compile. */
export function compileErrors({ sources }: Wiring): Finding[] {
  return sources.flatMap((source) => remember(known, source, () => errorsIn(source)));
}

function errorsIn(source: Source): Finding[] {
  return validate(source.model).map(({ code, place, message }) => {
    const remedies =
      code === "MISPLACED_MARKER" ? source.model.classes.map((type) => decorate(type, place)) : [];
    const sentences = splitRemedy(message);
    return {
      severity: "error",
      code,
      message: sentences.message,
      remedy: remedies.find(Boolean) ?? sentences.remedy,
      site: siteAt(source, place),
      builders: [],
      path: [],
      notes: [],
    };
  });
}

/** The remedy for a misplaced marker, if the marker is right and it is the class that lacks a decorator. */
function decorate(type: Class, { line, column }: Place): string | undefined {
  const holders = [
    ...type.members.filter(({ isEmpty, isAssigned }) => isEmpty && !isAssigned),
    ...(type.parameters ?? []),
  ];
  const holder = holders.find(({ annotation }) =>
    annotation?.markers.some(({ place }) => place.line === line && place.column === column),
  );
  if (!holder || decoratorOf(type, "module")) return undefined;
  const builds = (each: (typeof holders)[number]): boolean =>
    "role" in each && !!each.annotation?.markers.some(({ name }) => name === "Make" || name === "Transient");
  if (!takesPart(type)) return `Add ${holders.some(builds) ? "@module" : "@component"} to ${type.name}.`;
  return builds(holder)
    ? `If ${type.name} is to build it, make ${type.name} a @module. Otherwise move the marker to the module's provider.`
    : undefined;
}
