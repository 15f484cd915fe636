import type { Type } from "typescript/sync";
import { remember } from "../maps.js";
import type { PropertyInfo, Types } from "../project/types.js";
import type { NameTable } from "../typos.js";
import type { Creator, MemberRef, Instance } from "./instance.js";
import { isCurrent, isInjected, isAwaited, type Member } from "./members.js";
import { exactNameOf, keysOf, lookupNamesOf, type Route, routesOf, cutsOf } from "./names.js";
import type { ProvidedClass } from "./provided-classes.js";
import type { Scopes } from "./scopes.js";
import { mayGive } from "./values.js";

// Applies the rules for forwarding and injection, R2 and R3 of spec/wiring.md, to types instead of values.

/** What the rules need to know of types. */
export interface TypeQueries {
  readonly types: Types;
  typeOf(instance: Instance, member: Member): Type | undefined;
  providedClassOf(provider: Member): ProvidedClass;
  subclassHas(type: Type, name: string): boolean;
  mayBeGiven(instance: Instance, name: string): boolean;
  scopes(): Scopes;
}

export type Candidate =
  /** `via` are the members that a dotted path leads through first. */
  | ({ readonly kind: "owner"; readonly via?: readonly MemberRef[] } & MemberRef)
  /** The end of a dotted path that goes on into an object which no module builds. */
  | {
      readonly kind: "property";
      readonly via: readonly MemberRef[];
      readonly path: string;
      readonly type: Type | undefined;
    }
  | { readonly kind: "base"; readonly route: Route; readonly type: Type | undefined };

/** Where a dotted path fails: the object at `reached` has no member for the start of `rest`. */
export interface DeadEnd {
  readonly via: readonly MemberRef[];
  readonly reached: string;
  readonly rest: string;
  /** The names that the object does have. */
  readonly names: readonly NameTable[];
}

/** The result of searching the owners for a name. */
export interface Search {
  /** Where the value may come from, in the order of the rules. */
  readonly candidates: readonly Candidate[];
  /** True if one of the candidates always provides the value. */
  readonly isCertain: boolean;
  /** The owners that were searched and do not have the name. */
  readonly searchedOwners: readonly Instance[];
  /** For each chain of owners that does not have the name, what is known about the owner of its root. */
  readonly searchEnds: readonly Creator[];
  readonly deadEnd?: DeadEnd | undefined;
}

export interface Resolution extends Search {
  /**
   * The bases that do not have the name, each with the names that it has. `names` is `undefined` if the base
   * itself is missing.
   */
  readonly triedBases: readonly { route: Route; names: readonly NameTable[] | undefined }[];
}

const UNKNOWN: Resolution = {
  candidates: [],
  isCertain: false,
  searchedOwners: [],
  searchEnds: ["unknown"],
  triedBases: [],
};

export class Resolver {
  readonly #wiring: TypeQueries;
  readonly #deep = new Map<Instance, Map<Member, Resolution>>();
  readonly #shallow = new Map<Instance, Map<Member, Resolution>>();
  readonly #searches = new Map<Instance, Map<string, Search>>();

  constructor(wiring: TypeQueries) {
    this.#wiring = wiring;
  }

  /**
   * Where an open field or a parameter gets its value. A base is resolved shallowly, taking its own
   * bases at their declared types, because stacked bases may each fit the other's prefix.
   */
  resolve(instance: Instance, member: Member, isShallow = false): Resolution {
    const known = remember(
      isShallow ? this.#shallow : this.#deep,
      instance,
      () => new Map<Member, Resolution>(),
    );
    return remember(known, member, () => {
      // A dotted path may lead back to this member. This entry ends that recursion.
      known.set(member, UNKNOWN);
      return this.#resolve(instance, member, isShallow);
    });
  }

  /** Searches an object's owners for a name. */
  search({ owners, creator }: Pick<Instance, "owners" | "creator">, keys: readonly string[]): Search {
    if (owners.length === 0)
      return { candidates: [], isCertain: false, searchedOwners: [], searchEnds: [creator] };
    if (owners.length === 1) return this.#searchOwner(owners[0]!, keys);
    const searches = owners.map((owner) => this.#searchOwner(owner, keys));
    return {
      candidates: searches.flatMap(({ candidates }) => candidates),
      isCertain: searches.every(({ isCertain }) => isCertain),
      searchedOwners: searches.flatMap(({ searchedOwners }) => searchedOwners),
      searchEnds: searches.flatMap(({ searchEnds }) => searchEnds),
    };
  }

  /** The types that a member's value is known to have: the declared one first, the most exact last. */
  typesOf({ holder, member }: MemberRef, isShallow = false, seen: readonly Candidate[] = []): Type[] {
    const wiring = this.#wiring;
    const declared = wiring.typeOf(holder, member);
    const types = declared ? [declared] : [];
    if (mayGive(holder.values, member.name) && holder.values.sometimes !== "any") return types;
    const built = member.kind === "provider" ? wiring.providedClassOf(member).type() : undefined;
    if (built) return [...types, built];
    if (!isInjected(member)) return types;
    const { candidates, isCertain } = this.resolve(holder, member, isShallow);
    const only = isCertain && candidates.length === 1 ? candidates[0] : undefined;
    return only && !seen.includes(only) ? [...types, ...this.typesOfCandidate(only, [...seen, only])] : types;
  }

  /** The types of the value that the consumer gets. */
  typesOfCandidate(candidate: Candidate, seen: readonly Candidate[] = []): Type[] {
    if (candidate.kind !== "owner") return candidate.type ? [candidate.type] : [];
    const types = this.typesOf(candidate, false, seen);
    return isAwaited(candidate.member) ? types.map((type) => this.#wiring.types.awaited(type)) : types;
  }

  /** The member that a read is certain to end at, through any owners and bases. */
  follow(holder: Instance, member: Member | undefined, seen = new Set<Member>()): MemberRef | undefined {
    if (!member || holder.values.always.has(member.name)) return undefined;
    if (!isInjected(member)) return { holder, member };
    const { candidates, isCertain } = this.resolve(holder, member);
    const [candidate, ...others] = candidates;
    if (!candidate || !isCertain || others.length > 0 || member.isAssigned || seen.has(member))
      return undefined;
    const path = new Set(seen).add(member);
    if (candidate.kind === "owner") return this.follow(candidate.holder, candidate.member, path);
    if (candidate.kind === "property") return undefined;
    const base = this.follow(holder, holder.classInfo.members.get(candidate.route.base), path);
    const built = base?.holder.children.get(base.member.name);
    return built && this.follow(built, built.classInfo.members.get(candidate.route.name), path);
  }

  #resolve(instance: Instance, member: Member, isShallow: boolean): Resolution {
    const candidates: Candidate[] = [];
    const triedBases: Resolution["triedBases"][number][] = [];
    // An unreadable superclass may forward or assign any field.
    let isUncertain = member.kind === "injected" && instance.classInfo.hasUnreadableBase;
    for (const route of member.kind === "injected" ? routesOf(member, instance.classInfo.forwards) : []) {
      const base = instance.classInfo.members.get(route.base);
      const types = base ? this.#typesOfBase(instance, base, isShallow) : [];
      const { has, type } = this.#propertyOf(types, route.name);
      if (has === "yes" || has === "maybe") candidates.push({ kind: "base", route, type });
      if (has === "yes" && !isUncertain && (isShallow || !this.#isMutual(instance, member, base!)))
        return { candidates, isCertain: true, searchedOwners: [], searchEnds: [], triedBases };
      if (has === "unknown" && base && !isShallow && this.#isMissing(instance, base))
        triedBases.push({ route, names: undefined });
      else if (has === "unknown" && base) isUncertain = true;
      else if (has !== "yes" && has !== "maybe")
        triedBases.push({ route, names: base && this.#namesOf(types) });
    }
    const search = isCurrent(member) ? this.#lookUpCurrent(instance, member) : this.#lookUp(instance, member);
    const searchEnds: readonly Creator[] = isUncertain ? ["unknown"] : search.searchEnds;
    const isCertain = search.isCertain && !isUncertain;
    return {
      candidates: candidates.length > 0 ? [...candidates, ...search.candidates] : search.candidates,
      isCertain,
      searchedOwners: search.searchedOwners,
      searchEnds,
      deadEnd: search.deadEnd,
      triedBases,
    };
  }

  /** A `Current` field looks in each owner, and before that in whichever scope below that owner has been entered. */
  #lookUpCurrent(instance: Instance, member: Member): Search {
    const fromOwners = this.#lookUp(instance, member);
    const names = lookupNamesOf(member);
    const hasName = (module: Instance): boolean =>
      module !== instance && names.some((name) => module.classInfo.members.has(name));
    const modules = new Set(instance.classInfo.isModule ? [instance] : instance.owners);
    for (const module of modules) {
      // The other scopes of an owner further up belong to other requests.
      const isScope = module.origin.kind === "call" && module.classInfo.isModule;
      if (!isScope && !(fromOwners.isCertain && hasName(module)))
        for (const owner of module.owners) modules.add(owner);
    }
    const holders = [...modules].flatMap((module) =>
      names.flatMap((name) => this.#wiring.scopes().visibleTo(module, name)),
    );
    const fromScopes = [...new Set(holders)]
      .filter((holder) => !modules.has(holder))
      .map((holder) => this.#lookUp({ owners: [holder], creator: holder.creator }, member));
    if (fromScopes.length === 0) return fromOwners;
    return {
      ...fromOwners,
      candidates: [...fromScopes, fromOwners].flatMap(({ candidates }) => candidates),
      deadEnd: [...fromScopes, fromOwners].find(({ deadEnd }) => deadEnd)?.deadEnd,
    };
  }

  /** Searches all owners for the whole name. If none has it and it is a dotted path, searches for its first part. */
  #lookUp(instance: Pick<Instance, "owners" | "creator">, member: Member): Search {
    const whole = this.search(instance, keysOf(member));
    for (const [head, rest] of whole.candidates.length > 0 ? [] : cutsOf(exactNameOf(member) ?? "")) {
      const found = this.search(instance, [head]);
      const walks = found.candidates.map((candidate) => this.#walk([candidate as MemberRef], head, rest));
      if (walks.length === 0) continue;
      return {
        candidates: walks.flatMap(({ candidates }) => candidates),
        isCertain: found.isCertain && walks.every(({ isCertain }) => isCertain),
        searchedOwners: [],
        searchEnds: [...found.searchEnds, ...walks.flatMap(({ searchEnds }) => searchEnds)],
        deadEnd: walks.find(({ deadEnd }) => deadEnd)?.deadEnd,
      };
    }
    return whole;
  }

  /**
   * Follows the rest of a path from the last member of `via`, first through the classes that modules build and
   * then by types.
   */
  #walk(via: readonly MemberRef[], reached: string, path: string): Search {
    const last = via.at(-1)!;
    const end = this.follow(last.holder, last.member);
    const holder = end?.holder.children.get(end.member.name);
    for (const [head, rest] of [[path], ...cutsOf(path)] as const) {
      const member = holder?.classInfo.members.get(head);
      if (!holder || !member) continue;
      if (rest !== undefined) return this.#walk([...via, { holder, member }], `${reached}.${head}`, rest);
      return {
        candidates: [{ kind: "owner", holder, member, via }],
        isCertain: true,
        searchedOwners: [],
        searchEnds: [],
      };
    }
    return this.#walkTypes(via, this.typesOfCandidate({ kind: "owner", ...last }), reached, path);
  }

  #walkTypes(via: readonly MemberRef[], types: readonly Type[], reached: string, path: string): Search {
    let isUncertain = false;
    for (const [head, rest] of [[path], ...cutsOf(path)] as const) {
      const { has, type } = this.#propertyOf(types, head);
      isUncertain ||= has === "unknown";
      if (has === "no" || has === "unknown") continue;
      const candidates = [{ kind: "property", via, path: `${reached}.${head}`, type }] as const;
      const found =
        rest === undefined
          ? { candidates, isCertain: true, searchedOwners: [], searchEnds: [] }
          : this.#walkTypes(via, type ? [type] : [], `${reached}.${head}`, rest);
      return { ...found, isCertain: found.isCertain && has === "yes" };
    }
    const deadEnd = { via, reached, rest: path, names: this.#namesOf(types) };
    return isUncertain
      ? UNKNOWN
      : { candidates: [], isCertain: false, searchedOwners: [], searchEnds: ["seen"], deadEnd };
  }

  #typesOfBase(holder: Instance, member: Member, isShallow: boolean): Type[] {
    if (!isShallow) return this.typesOf({ holder, member }, true);
    const declared = this.#wiring.typeOf(holder, member);
    return declared ? [declared] : [];
  }

  /** Whether nothing provides a base, so that nothing can be forwarded from it. */
  #isMissing(instance: Instance, base: Member): boolean {
    if (base.kind !== "injected" || base.isOptional) return false;
    const { candidates, searchEnds } = this.resolve(instance, base, true);
    return (
      candidates.length === 0 &&
      searchEnds.every((end) => end === "seen") &&
      !this.#wiring.mayBeGiven(instance, base.name)
    );
  }

  /**
   * Whether two bases could each be forwarded from the other. The one that is read first is still being resolved,
   * and is skipped.
   */
  #isMutual(instance: Instance, member: Member, base: Member): boolean {
    const candidates = base.kind === "injected" ? this.resolve(instance, base, true).candidates : [];
    return candidates.some((candidate) => candidate.kind === "base" && candidate.route.base === member.name);
  }

  #propertyOf(types: readonly Type[], name: string): PropertyInfo {
    const infos = types.map((type) => this.#wiring.types.propertyOf(type, name)).toReversed();
    const found = infos.find(({ has }) => has === "yes") ?? infos.find(({ has }) => has === "maybe");
    if (found) return found;
    return infos[0]?.has === "no" && !this.#wiring.subclassHas(types.at(-1)!, name)
      ? infos[0]
      : { has: "unknown" };
  }

  #namesOf(types: readonly Type[]): NameTable[] {
    const checker = this.#wiring.types;
    return types.flatMap((type) => checker.alternativesOf(type)).map((type) => checker.propertiesOf(type));
  }

  #searchOwner(owner: Instance, keys: readonly string[]): Search {
    const known = remember(this.#searches, owner, () => new Map<string, Search>());
    return remember(known, keys.length === 1 ? keys[0]! : keys.join("\0"), () =>
      this.#searchOwnerUncached(owner, keys),
    );
  }

  #searchOwnerUncached(owner: Instance, keys: readonly string[]): Search {
    const candidates: Candidate[] = [];
    let isUncertain = owner.classInfo.hasUnreadableBase || owner.classInfo.mayBeReplaced;
    for (const key of keys) {
      const member = owner.classInfo.members.get(key);
      if (!member) continue;
      // The search goes on past an owner's optional field that has no value.
      const isOpen = member.kind === "injected" && member.isOptional && !owner.values.always.has(key);
      const own = isOpen ? this.resolve(owner, member) : undefined;
      if (!own || own.isCertain)
        return {
          candidates: [...candidates, { kind: "owner", holder: owner, member }],
          isCertain: true,
          searchedOwners: [],
          searchEnds: [],
        };
      if (own.candidates.length > 0 || member.isAssigned || mayGive(owner.values, key))
        candidates.push({ kind: "owner", holder: owner, member });
      isUncertain ||= own.searchEnds.includes("unknown");
    }
    const above = this.search(owner, keys);
    return {
      candidates: [...candidates, ...above.candidates],
      isCertain: above.isCertain && !isUncertain,
      searchedOwners: [owner, ...above.searchedOwners],
      searchEnds: isUncertain ? ["unknown"] : above.searchEnds,
    };
  }
}
