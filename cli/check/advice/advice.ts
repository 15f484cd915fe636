import type { Type } from "typescript/sync";
import type { Dependency, Wiring } from "../../wiring/index.js";
import type { Instance, MemberRef } from "../../wiring/instance.js";
import { keysOf } from "../../wiring/names.js";
import { remember } from "../../maps.js";
import type { Finding } from "../finding.js";

export type Advice = Pick<Finding, "remedy" | "fix"> & { readonly note?: string };

const injectedNames = new WeakMap<Instance, ReadonlySet<string>>();

/** The names that an object injects already. No advice offers one of these for a second field. */
export function namesInjectedBy(wiring: Wiring, instance: Instance): ReadonlySet<string> {
  return remember(injectedNames, instance, () => new Set(wiring.injectedMembersOf(instance).flatMap(keysOf)));
}

/** The types of the value that a consumer gets from an owner's member. */
export function injectedTypesOf({ resolver }: Wiring, ref: MemberRef): Type[] {
  return resolver.typesOfCandidate({ kind: "owner", ...ref });
}

/** Whether a value may be injected into a dependency. It may if either type is unknown. */
export function fits(
  { types, declared }: Wiring,
  { instance, member }: Dependency,
  given: Type | undefined,
): boolean {
  const wanted = declared.of(instance, member);
  return !wanted || !given || types.isGeneric(wanted) || types.isAssignable(types.withoutNull(given), wanted);
}
