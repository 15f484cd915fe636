import { remember } from "../maps.js";
import { type Instance, ownerChainOf } from "./instance.js";

type Index = Map<Instance, Map<string, Instance[]>>;

/** Finds the modules that have a name, among the scopes that descend from a module. */
export class Scopes {
  readonly #inside: Index = new Map();
  readonly #visible: Index = new Map();
  readonly #byAncestor = new Map<Instance, Instance[]>();

  constructor(instances: readonly Instance[]) {
    const modules = instances.filter(({ classInfo }) => classInfo.isModule);
    for (const module of modules) {
      const scope = ownerChainOf(module).find(({ origin }) => origin.kind === "call");
      if (scope) add(this.#inside, module, ancestorsOf(scope));
    }
    const scopes = modules.filter(({ origin }) => origin.kind === "call");
    for (const scope of scopes)
      for (const ancestor of ancestorsOf(scope)) remember(this.#byAncestor, ancestor, () => []).push(scope);
    for (const module of new Set(scopes.flatMap((scope) => [scope, ...ancestorsOf(scope)])))
      add(this.#visible, module, ancestorsOf(module));
  }

  /** The scopes that descend from a module. */
  of(ancestor: Instance): readonly Instance[] {
    return this.#byAncestor.get(ancestor) ?? [];
  }

  /** The scopes below `ancestor`, and the modules that are nested in them, that have the name. */
  inside(ancestor: Instance, name: string): readonly Instance[] {
    return this.#inside.get(ancestor)?.get(name) ?? [];
  }

  /** The scopes below `ancestor`, and the owners between them and it, that have the name. A `Current` field sees these. */
  visibleTo(ancestor: Instance, name: string): readonly Instance[] {
    return this.#visible.get(ancestor)?.get(name) ?? [];
  }
}

function ancestorsOf({ owners }: Instance): Set<Instance> {
  const ancestors = new Set(owners);
  for (const ancestor of ancestors) for (const owner of ancestor.owners) ancestors.add(owner);
  return ancestors;
}

function add(index: Index, module: Instance, ancestors: Iterable<Instance>): void {
  for (const ancestor of ancestors) {
    const byName = remember(index, ancestor, () => new Map<string, Instance[]>());
    for (const name of module.classInfo.members.keys()) remember(byName, name, () => []).push(module);
  }
}
