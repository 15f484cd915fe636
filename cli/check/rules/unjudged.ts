import { PACKAGE } from "../../../babel-plugin/src/options.js";
import { shownPath } from "../../paths.js";
import { candidatesIn } from "../../project/import-sources.js";
import { type Site, siteOf } from "../../source/site.js";
import type { Wiring } from "../../wiring/index.js";
import { type Unjudged, unjudgedAt } from "../finding.js";

const unjudged = (site: Site, message: string): Unjudged => ({ severity: "unjudged", site, message });

const startOf = (path: string): Site => ({
  source: { path, text: "" },
  line: 1,
  column: 1,
  endLine: 1,
  endColumn: 1,
  start: 0,
  end: 0,
});

/** Lists the code that no other rule can check. */
export function* unjudgedCode(wiring: Wiring): Iterable<Unjudged> {
  const { program, uses, instances } = wiring;
  for (const { path, problem } of program.unparsed)
    yield unjudged(startOf(path), `This file is not judged, because it cannot be parsed: ${problem.reason}.`);
  for (const { path } of program.unreached) {
    const message = `This project is not judged: ${shownPath(program.config.path)} refers to it, and imports nothing from it.`;
    yield unjudged(startOf(path), message);
  }
  for (const source of wiring.sources) {
    for (const specifier of source.usage.hasDecorators ? candidatesIn(source) : []) {
      if (program.imports.targetOf(source, specifier) !== undefined) continue;
      const message = `This file may not be judged: TypeScript cannot resolve ${JSON.stringify(specifier)}, which may re-export ${PACKAGE}.`;
      yield unjudged(siteOf(source, source.usage.specifiers.get(specifier)!), message);
    }
  }
  for (const { by, site } of uses.unfollowed)
    yield unjudged(site, `What ${by}() makes here is not judged: its class is not known.`);
  for (const { holder, member } of wiring.pruned)
    yield unjudgedAt(wiring, holder, member, "its class has been checked under too many modules already");

  const roots = new Set(
    instances.flatMap(({ origin, classInfo }) => (origin.kind === "root" ? [classInfo] : [])),
  );
  for (const { classInfo, owner, site } of uses.creations) {
    if (owner === "none" && !roots.has(classInfo) && classInfo.isModule)
      yield unjudged(
        site,
        `${classInfo.name} is not judged as it is created here, but only under the owner that it has elsewhere.`,
      );
  }
}
