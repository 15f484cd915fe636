import type { Type } from "typescript/sync";
import type { ClassInfo } from "./classes.js";
import type { Creation } from "./uses.js";
import type { Member } from "./members.js";
import type { Values } from "./values.js";

/**
 * What is known about the owner of an object that has none in the instance tree.
 * - `seen`: the program creates it without an owner.
 * - `unseen`: no code is found that creates it. If it has an owner, that is a module of this program.
 * - `outside`: a library's user, or code that cannot be followed, may give it an owner.
 * - `unknown`: it has an owner whose class is not known.
 */
export type Creator = "seen" | "unseen" | "outside" | "unknown";

export type Origin =
  /** `calls` are all the calls that create it. */
  | { readonly kind: "root"; readonly calls: readonly Creation[] }
  | { readonly kind: "provider"; readonly member: Member }
  /** `creation` is the first of `calls`. */
  | { readonly kind: "call"; readonly creation: Creation; readonly calls: readonly Creation[] };

/**
 * A class at one position in the tree of modules. One instance here stands for all objects that are created in the
 * same way.
 */
export interface Instance {
  readonly classInfo: ClassInfo;
  /** This is a request to TypeScript, so it is called only where the syntax is not enough. */
  type(): Type | undefined;
  readonly origin: Origin;
  /** The possible owners. There are several if a call's argument may be any of several instances. */
  readonly owners: readonly Instance[];
  /** Inherited from its first owner, if it has one. */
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
