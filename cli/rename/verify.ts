import { labelOf, labelOfCandidate } from "../check/finding.js";
import type { Change } from "../edit/index.js";
import { groupBy, remember } from "../maps.js";
import { shownPath } from "../paths.js";
import type { Session } from "../session.js";
import { type Site, siteOf } from "../source/site.js";
import type { ClassInfo } from "../wiring/classes.js";
import type { Wiring } from "../wiring/index.js";
import type { MemberRef } from "../wiring/instance.js";
import type { Candidate } from "../wiring/resolve.js";
import { type Problem, refuseIfAny } from "./refusal.js";

/** Where one dependency gets its value. */
interface Connection {
  readonly site: Site;
  readonly consumer: string;
  readonly provider: string;
  /** Identifies the providers by their positions, which a rename does not change. */
  readonly key: string;
}

/** An error of TypeScript or a finding of `check`. Its key does not depend on any name. */
type Diagnostic = Problem & { readonly key: string };

/**
 * Reads the project again with the changes in memory, and fails unless each dependency has the provider that it had
 * and there is no new error. So a case that the plan overlooks is refused, and never written.
 */
export function verify(session: Session, changes: readonly Change[]): void {
  const before = {
    connections: session.wirings().flatMap(connectionsOf),
    diagnostics: diagnosticsOf(session),
  };
  session.edit(new Map(changes.map(({ path, after }) => [path, after])));

  const unparsed = session
    .wirings()
    .flatMap(({ program }) => program.unparsed)
    .filter(({ path }) => changes.some((change) => change.path === path));
  refuseIfAny(
    unparsed.map(({ path, problem }) => ({ place: shownPath(path), text: problem.reason })),
    "these files could no longer be parsed",
    "Choose a name that is not a keyword.",
  );

  const after = session.wirings().flatMap(connectionsOf);
  const rewired = before.connections.flatMap(({ site, consumer, provider, key }, index) =>
    key === after[index]?.key
      ? []
      : {
          place: site,
          text: `${consumer} gets ${provider}, and would get ${after[index]?.provider ?? "nothing"}.`,
        },
  );
  refuseIfAny(
    rewired,
    "that would change the wiring",
    'Choose another name. If the member is itself injected, rename its provider. If several modules provide the old name to one class, rename them together, as in "rename App.db Transaction.db database".',
  );

  const known = groupBy(before.diagnostics, ({ key }) => key);
  refuseIfAny(
    diagnosticsOf(session).filter(({ key }) => !known.get(key)?.pop()),
    "that would cause these errors",
    "Write the new name there by hand, or choose another name, and run the command again.",
  );
}

function connectionsOf(wiring: Wiring): Connection[] {
  const instances = new Map(wiring.instances.map((instance, index) => [instance, index]));
  const positions = new Map<ClassInfo, ReadonlyMap<string, number>>();
  const positionOf = (classInfo: ClassInfo, name: string): number | undefined =>
    remember(
      positions,
      classInfo,
      () => new Map([...classInfo.members.keys()].map((key, index) => [key, index])),
    ).get(name);
  const keyOfRef = ({ holder, member }: MemberRef): string =>
    `${instances.get(holder)}.${positionOf(holder.classInfo, member.name)}`;

  return wiring.dependencies.map(({ instance, member, resolution: { candidates } }) => {
    const keyOf = (candidate: Candidate): string =>
      candidate.kind === "base"
        ? `base ${positionOf(instance.classInfo, candidate.route.base)}`
        : [
            ...(candidate.via ?? []).map(keyOfRef),
            candidate.kind === "owner" ? keyOfRef(candidate) : "property",
          ].join(" ");
    const isGiven = member.kind === "injected" && instance.values.always.has(member.name);
    return {
      site: siteOf(member.declaringClass.source, member.key),
      consumer: labelOf(instance, member),
      provider: isGiven ? "a given value" : candidates.map(labelOfCandidate).join(" or ") || "nothing",
      key: isGiven ? "given" : candidates.map(keyOf).join(),
    };
  });
}

function diagnosticsOf(session: Session): Diagnostic[] {
  const findings = session
    .report()
    .findings.filter(({ severity }) => severity === "error")
    .map(({ site, code, message }) => ({
      place: `${shownPath(site.source.path)}:${site.line}`,
      code,
      text: message,
    }));
  const typeErrors = session.wirings().flatMap(({ sources, types: { program } }) => {
    const texts = new Map(sources.map(({ path, text }) => [path, text]));
    const paths = [...texts.keys()];
    return [...program.getSyntacticDiagnostics(paths), ...program.getSemanticDiagnostics(paths)].map(
      ({ fileName = "", pos, code, text }) => ({
        place: `${shownPath(fileName)}:${texts.get(fileName)?.slice(0, pos).split("\n").length ?? 1}`,
        code: `TS${code}`,
        text,
      }),
    );
  });
  return [...findings, ...typeErrors].map(({ place, code, text }) => ({
    place,
    text: `${code}: ${text}`,
    key: `${place} ${code}`,
  }));
}
