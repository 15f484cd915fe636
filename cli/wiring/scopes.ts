import { remember } from "../maps.js";
import { type Instance, type MemberRef, ownerChainOf } from "./instance.js";

/** Finds members in the scopes below a module, and in the modules that are nested in those scopes. */
export class Scopes {
  readonly #below = new Map<Instance, Map<string, MemberRef[]>>();

  constructor(instances: readonly Instance[]) {
    for (const holder of instances.filter(({ classInfo }) => classInfo.isModule)) {
      const scope = ownerChainOf(holder).find(({ origin }) => origin.kind === "call");
      const ancestors = new Set(scope?.owners);
      for (const ancestor of ancestors) {
        for (const owner of ancestor.owners) ancestors.add(owner);
        const byName = remember(this.#below, ancestor, () => new Map<string, MemberRef[]>());
        for (const member of holder.classInfo.members.values())
          remember(byName, member.name, () => []).push({ holder, member });
      }
    }
  }

  /** The members of that name in the scopes that descend from a module. */
  membersBelow(module: Instance, name: string): readonly MemberRef[] {
    return this.#below.get(module)?.get(name) ?? [];
  }
}
