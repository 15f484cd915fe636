import { type Site, siteOf } from "../source/site.js";
import type { Declaration } from "../source/source.js";
import type { Wiring } from "../wiring/index.js";
import { ownerChainOf, type Instance } from "../wiring/instance.js";
import type { Member } from "../wiring/members.js";
import type { Candidate } from "../wiring/resolve.js";

export type Severity = "error" | "warning";

/** Edits to the file of a finding. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly { readonly start: number; readonly end: number; readonly text: string }[];
}

interface Located {
  readonly message: string;
  readonly site: Site;
  /** The id of a module that this result assumes to have no owner, because no code was found that creates it. */
  readonly assumedRoot?: string | undefined;
}

/** `docs/cli.md` lists every code. */
export interface Finding extends Located {
  readonly severity: Severity;
  readonly code: string;
  /** The providers and calls that build the object at fault. */
  readonly builders: readonly Site[];
  /** The path of providers from the root module. It is empty if the mistake does not depend on the path. */
  readonly path: readonly string[];
  readonly notes: readonly string[];
  readonly remedy: string;
  readonly fix?: Fix | undefined;
}

/** Something that could not be checked. The message says what, and why. */
export interface Unjudged extends Located {
  readonly severity: "unjudged";
}

export interface Report {
  readonly findings: readonly Finding[];
  readonly unjudged: readonly Unjudged[];
}

export type Rule = (wiring: Wiring) => Iterable<Finding | Unjudged>;

export function labelOf({ classInfo }: Pick<Instance, "classInfo">, { kind, name }: Member): string {
  return kind === "parameter" ? `the parameter ${name} of ${classInfo.name}` : `${classInfo.name}.${name}`;
}

/** Where a value comes from. */
export function labelOfCandidate(candidate: Candidate): string {
  if (candidate.kind === "owner") return labelOf(candidate.holder, candidate.member);
  return candidate.kind === "base" ? `${candidate.route.base}.${candidate.route.name}` : candidate.path;
}

/** An id for a class that is the same in every program that includes its file. */
export const idOf = ({ source, model }: Declaration): string => `${source.path}:${model.node.start}`;

/**
 * Locates a finding about a member or parameter. If that is in a library, the finding is placed on the user's code
 * that builds or extends its class.
 */
export function locate(
  wiring: Wiring,
  instance: Instance,
  member: Member,
): Pick<Finding, "site" | "builders" | "path" | "assumedRoot"> {
  const { name } = instance.classInfo;
  const step = member.kind === "parameter" ? `new ${name}(${member.name})` : `${name}.${member.name}`;
  const { source } = member.declaringClass;
  const builders = buildersOf(instance);
  const subclass = instance.classInfo.source.kind === "own" ? instance.classInfo : undefined;
  const outside = subclass
    ? siteOf(subclass.source, subclass.model.node.id ?? subclass.model.node)
    : builders[0];
  const site = source.kind === "own" || !outside ? siteOf(source, member.key) : outside;
  const top = ownerChainOf(instance).at(-1)!;
  return {
    site,
    builders: builders.filter((other) => other !== site),
    path: [...wiring.pathTo(instance), step],
    assumedRoot: top.creator === "seen" ? undefined : idOf(top.classInfo),
  };
}

/** Locates a finding that does not depend on which module builds the class. */
export function locateMember({ declaringClass, key }: Member): Pick<Finding, "site" | "builders" | "path"> {
  return { site: siteOf(declaringClass.source, key), builders: [], path: [] };
}

/** `reason` completes the sentence "… is not judged: ". */
export function unjudgedAt(
  wiring: Wiring,
  instance: Instance,
  member: Member,
  reason: string,
  what = "",
): Unjudged {
  const { site, assumedRoot } = locate(wiring, instance, member);
  const subject = `${what}${labelOf(instance, member)}`;
  return {
    severity: "unjudged",
    site,
    assumedRoot,
    message: `${capital(subject)} is not judged: ${reason}.`,
  };
}

const capital = (text: string): string => (text.startsWith("the ") ? `T${text.slice(1)}` : text);

function buildersOf({ origin, owners }: Instance): Site[] {
  if (origin.kind !== "provider") return origin.calls.map(({ site }) => site);
  const { declaringClass, key } = origin.member;
  if (declaringClass.source.kind === "own") return [siteOf(declaringClass.source, key)];
  const { source, model } = owners[0]!.classInfo;
  return source.kind === "own" ? [siteOf(source, model.node.id ?? model.node)] : buildersOf(owners[0]!);
}

/** Splits a message of the plugin into the problem and the remedy, which is its last sentence. */
export function splitRemedy(text: string): Pick<Finding, "message" | "remedy"> {
  const end = text.lastIndexOf(". ") + 1;
  return { message: text.slice(0, end), remedy: text.slice(end + 1) };
}
