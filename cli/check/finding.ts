import { type Site, siteOf } from "../source/site.js";
import type { Wiring } from "../wiring/index.js";
import type { Instance } from "../wiring/instances.js";
import type { Slot } from "../wiring/members.js";

export type Severity = "error" | "warning";

/** `docs/cli.md` lists every code. */
export interface Finding {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly site: Site;
  /** The steps from the outermost module; empty where the mistake is the same on every path. */
  readonly path: readonly string[];
  readonly notes: readonly string[];
  readonly remedy: string;
}

export type Rule = (wiring: Wiring) => Iterable<Finding>;

export function labelOf({ shape }: Pick<Instance, "shape">, { kind, name }: Slot): string {
  return kind === "parameter" ? `the parameter ${name} of ${shape.name}` : `${shape.name}.${name}`;
}

/** The site and the path of a finding about one member or parameter. */
export function at(wiring: Wiring, instance: Instance, slot: Slot): Pick<Finding, "site" | "path"> {
  const { name } = instance.shape;
  const step = slot.kind === "parameter" ? `new ${name}(${slot.name})` : `${name}.${slot.name}`;
  return { site: siteOf(slot.declarer.source, slot.key), path: [...wiring.pathTo(instance), step] };
}

/** A finding from a diagnostic of the plugin, whose last sentence is the remedy. */
export function sentencesOf(text: string): Pick<Finding, "message" | "remedy"> {
  const end = text.lastIndexOf(". ") + 1;
  return { message: text.slice(0, end), remedy: text.slice(end + 1) };
}
