import type { Type } from "typescript/sync";
import type { ClassInfo } from "./classes.js";
import type { Creation } from "./uses.js";
import type { Member } from "./members.js";
import type { Values } from "./values.js";

/**
 * What is known of the world above an object that has no owner in sight.
 * - `seen`: the program creates it, with no owner.
 * - `unseen`: if it has an owner, that is a module of this program, which is no library.
 * - `outside`: a library's user, or code that cannot be followed, may give it an owner.
 * - `unknown`: it has an owner whose class cannot be known.
 */
export type Creator = "seen" | "unseen" | "outside" | "unknown";

export type Origin =
  /** `calls` are all that make it alike. */
  | { readonly kind: "root"; readonly calls: readonly Creation[] }
  | { readonly kind: "provider"; readonly member: Member }
  /** `creation` is the first of `calls`. */
  | { readonly kind: "call"; readonly creation: Creation; readonly calls: readonly Creation[] };

/** A class in one place of the program. All that are made alike are one instance here. */
export interface Instance {
  readonly classInfo: ClassInfo;
  /** Asks the checker, so it is called only where the syntax does not tell. */
  type(): Type | undefined;
  readonly origin: Origin;
  /** Its owner is one of these. A call's argument may be several things. */
  readonly owners: readonly Instance[];
  /** That of its first owner, if it has one. */
  readonly creator: Creator;
  readonly values: Values;
  readonly argumentCount: number;
  /** What its providers build, by their names. */
  readonly children: ReadonlyMap<string, Instance>;
}

/** A member of one object. */
export interface MemberRef {
  readonly holder: Instance;
  readonly member: Member;
}

/** An instance, its first owner, that one's first owner, and so on. */
export function ownerChainOf(instance: Instance): Instance[] {
  const chain = [instance];
  for (const { owners } of chain) if (owners[0]) chain.push(owners[0]);
  return chain;
}
