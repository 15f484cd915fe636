import { type Site, siteOf } from "../source/site.js";
import type { Declaration } from "../source/source.js";
import type { Wiring } from "../wiring/index.js";
import { chainOf, type Instance } from "../wiring/instance.js";
import type { Slot } from "../wiring/members.js";
import type { Answer } from "../wiring/resolve.js";

export type Severity = "error" | "warning";

/** Edits to the file of a finding. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly { readonly start: number; readonly end: number; readonly text: string }[];
}

interface Remark {
  readonly message: string;
  readonly site: Site;
  /** A module that it takes to have no owner, though nothing is seen to create that module. */
  readonly presumed?: string | undefined;
}

/** `docs/cli.md` lists every code. */
export interface Finding extends Remark {
  readonly severity: Severity;
  readonly code: string;
  /** The providers and calls that build the object at fault. */
  readonly builders: readonly Site[];
  /** The steps from the outermost module; empty where the mistake is the same on every path. */
  readonly path: readonly string[];
  readonly notes: readonly string[];
  readonly remedy: string;
  readonly fix?: Fix | undefined;
}

/** Something that could not be judged. The message says what, and why. */
export interface Gap extends Remark {
  readonly severity: "gap";
}

export interface Report {
  readonly findings: readonly Finding[];
  readonly gaps: readonly Gap[];
}

export type Rule = (wiring: Wiring) => Iterable<Finding | Gap>;

export function labelOf({ shape }: Pick<Instance, "shape">, { kind, name }: Slot): string {
  return kind === "parameter" ? `the parameter ${name} of ${shape.name}` : `${shape.name}.${name}`;
}

/** Where a value comes from. */
export function labelOfAnswer(answer: Answer): string {
  if (answer.kind === "owner") return labelOf(answer.holder, answer.slot);
  return answer.kind === "base" ? `${answer.route.base}.${answer.route.name}` : answer.path;
}

/** Names a class in every program that has it. */
export const idOf = ({ source, model }: Declaration): string => `${source.path}:${model.node.start}`;

/** The place of a finding about one member or parameter. One in a library shows where the user's code leads there. */
export function at(
  wiring: Wiring,
  instance: Instance,
  slot: Slot,
): Pick<Finding, "site" | "builders" | "path" | "presumed"> {
  const { name } = instance.shape;
  const step = slot.kind === "parameter" ? `new ${name}(${slot.name})` : `${name}.${slot.name}`;
  const { source } = slot.declarer;
  const builders = buildersOf(instance);
  const heir = instance.shape.source.kind === "own" ? instance.shape : undefined;
  const outside = heir ? siteOf(heir.source, heir.model.node.id ?? heir.model.node) : builders[0];
  const site = source.kind === "own" || !outside ? siteOf(source, slot.key) : outside;
  const top = chainOf(instance).at(-1)!;
  return {
    site,
    builders: builders.filter((other) => other !== site),
    path: [...wiring.pathTo(instance), step],
    presumed: top.creator === "seen" ? undefined : idOf(top.shape),
  };
}

/** The place of a finding about a member, whatever builds its class. */
export function atMember({ declarer, key }: Slot): Pick<Finding, "site" | "builders" | "path"> {
  return { site: siteOf(declarer.source, key), builders: [], path: [] };
}

/** `reason` goes on from "… is not judged: ". */
export function gapAt(wiring: Wiring, instance: Instance, slot: Slot, reason: string, what = ""): Gap {
  const { site, presumed } = at(wiring, instance, slot);
  const subject = `${what}${labelOf(instance, slot)}`;
  return { severity: "gap", site, presumed, message: `${capital(subject)} is not judged: ${reason}.` };
}

const capital = (text: string): string => (text.startsWith("the ") ? `T${text.slice(1)}` : text);

function buildersOf({ origin, owners }: Instance): Site[] {
  if (origin.kind !== "provider") return origin.calls.map(({ site }) => site);
  const { declarer, key } = origin.slot;
  if (declarer.source.kind === "own") return [siteOf(declarer.source, key)];
  const { source, model } = owners[0]!.shape;
  return source.kind === "own" ? [siteOf(source, model.node.id ?? model.node)] : buildersOf(owners[0]!);
}

/** A finding from a diagnostic of the plugin, whose last sentence is the remedy. */
export function sentencesOf(text: string): Pick<Finding, "message" | "remedy"> {
  const end = text.lastIndexOf(". ") + 1;
  return { message: text.slice(0, end), remedy: text.slice(end + 1) };
}
