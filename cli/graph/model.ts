import type { Lifetime as ProviderLifetime } from "../wiring/members.js";

// This is also the JSON format, which `docs/cli.md` describes.

interface Declared {
  readonly id: string;
  readonly file: string;
  readonly line: number;
}

/** A module under one owner. A class that is nested in two modules makes two groups. */
export interface Group extends Declared {
  readonly name: string;
  readonly kind: "root" | "nested" | "scope";
  /** The provider that builds a nested module. */
  readonly member: string | null;
  readonly owner: string | null;
}

/** `scoped` is cached by a scope, `value` is a plain member, and `input` is an open field of a module. */
export type Lifetime = ProviderLifetime | "scoped" | "value" | "input";

export interface Node extends Declared {
  readonly module: string;
  readonly name: string;
  readonly type: string;
  readonly lifetime: Lifetime;
  /** Set if `start` builds it even if nothing asks for it. */
  readonly eager?: true;
}

/** `read` is for a module's own code, such as a `@cached` getter. `builds` leads to what a getter or a list makes. */
export type EdgeKind = "injected" | "forwarded" | "lookup" | "current" | "read" | "builds";

/** Leads from a consumer to its dependency. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly kind: EdgeKind;
  /** The consumer's fields and parameters that use this edge. */
  readonly fields: readonly string[];
}

export interface Graph {
  readonly modules: readonly Group[];
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
}

export function titleOf({ name, kind, member }: Group): string {
  return kind === "nested" ? `${member}: ${name}` : kind === "scope" ? `${name} (scope)` : name;
}

/** The group that a group is drawn in. A scope stands beside its owner, which cannot see it. */
export function containerOf({ kind, owner }: Group): string | undefined {
  return kind === "nested" ? (owner ?? undefined) : undefined;
}

/** The name of an injected field is nearly always that of its target, and would only be clutter. */
export function captionOf({ kind, fields }: Edge): string {
  if (kind === "injected" || kind === "read") return "";
  if (kind === "builds" || kind === "current") return kind;
  return fields.length > 3
    ? `${fields.slice(0, 2).join(", ")} and ${fields.length - 2} more`
    : fields.join(", ");
}

export function subtitleOf({ type, lifetime, eager }: Node): string {
  return `${type.length > 32 ? `${type.slice(0, 31).toWellFormed()}…` : type} · ${lifetime}${eager ? ", eager" : ""}`;
}
