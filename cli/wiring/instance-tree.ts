import type { Type } from "typescript/sync";
import { markerOf } from "../../babel-plugin/src/model.js";
import { groupBy, once, remember } from "../maps.js";
import type { Types } from "../project/types.js";
import type { Classes, ClassInfo } from "./classes.js";
import type { Creation, Uses } from "./uses.js";
import { ownerChainOf, type MemberRef, type Instance } from "./instance.js";
import type { Member } from "./members.js";
import type { ProvidedClass } from "./provided-classes.js";
import { eitherOf, UNKNOWN_VALUES, type Values, valuesUnder } from "./values.js";

export interface TreeInputs {
  readonly classes: Classes;
  readonly types: Types;
  readonly uses: Uses;
  providedClassOf(provider: Member): ProvidedClass;
  isPublished(module: ClassInfo): boolean;
}

export interface InstanceTree {
  /** Every object that the program's modules can build, owners first. */
  readonly instances: readonly Instance[];
  /** The providers that were not followed, because their class has `MAX_PLACES` instances already. */
  readonly pruned: readonly MemberRef[];
}

/**
 * The most instances of one class. Modules that share nested modules can have exponentially many, and further ones
 * rarely show new mistakes.
 */
const MAX_PLACES = 200;

export function buildInstanceTree(facts: TreeInputs): InstanceTree {
  const builder = new InstanceTreeBuilder(facts);
  builder.addRoots();
  builder.addOwned();
  return builder;
}

const isRoot = ({ owner }: Creation): boolean => owner === "none" || owner === "any";

/** A list that is given takes the place of its elements. */
function withListElements({ members }: ClassInfo, values: Values): Values {
  const extend = (names: ReadonlySet<string>): ReadonlySet<string> => {
    if (names.size === 0) return names;
    const elements = [...members.values()].filter(({ list }) => list !== undefined && names.has(list));
    return new Set([...names, ...elements.map(({ name }) => name)]);
  };
  return {
    always: extend(values.always),
    sometimes: values.sometimes === "any" ? "any" : extend(values.sometimes),
  };
}

class InstanceTreeBuilder implements InstanceTree {
  readonly instances: Instance[] = [];
  readonly pruned: MemberRef[] = [];
  readonly #below = new Map<ClassInfo, ReadonlySet<ClassInfo>>();
  readonly #byClass = new Map<ClassInfo, Instance[]>();
  readonly #facts: TreeInputs;

  constructor(facts: TreeInputs) {
    this.#facts = facts;
  }

  addRoots(): void {
    const { classes, uses } = this.#facts;
    const modules = classes.all.filter(({ isModule }) => isModule);
    const created = groupBy(uses.creations.filter(isRoot), ({ classInfo }) => classInfo);
    // A module that has an owner somewhere is checked there. A test may create it alone, to read a part of it.
    const owned = new Set([
      ...modules.flatMap((owner) =>
        [...this.#modulesBelow(owner)].filter((below) => !this.#modulesBelow(below).has(owner)),
      ),
      ...uses.creations
        .filter((each) => !isRoot(each) && each.owner !== each.classInfo)
        .map(({ classInfo }) => classInfo),
    ]);
    for (const classInfo of modules) {
      const creations = created.get(classInfo);
      const isEscaped = uses.escaped.has(classInfo);
      const isOnlyBase =
        classInfo.model.isAbstract || (!isEscaped && classes.withSubclasses(classInfo).length > 1);
      // A library's modules matter only as far as the program uses them.
      if (owned.has(classInfo) || ((isOnlyBase || classInfo.source.kind !== "own") && !creations)) continue;
      const isSeen = !!creations?.every(({ owner }) => owner === "none");
      const isOutside = isEscaped || (!isSeen && this.#facts.isPublished(classInfo));
      this.#add({
        classInfo,
        type: this.#typeOf(classInfo),
        origin: { kind: "root", calls: creations ?? [] },
        owners: [],
        creator: isOutside ? "outside" : isSeen ? "seen" : "unseen",
        values: creations ? this.#valuesOf(classInfo, creations) : UNKNOWN_VALUES,
        argumentCount: Infinity,
      });
    }
  }

  /** Adds scopes, and what `build` makes. One may be the owner of another, so owners are added first. */
  addOwned(): void {
    const { classes, uses } = this.#facts;
    const owned = uses.creations.filter((creation) => !isRoot(creation));
    const groups = [...groupBy(owned, ({ classInfo }) => classInfo).values()].flatMap((same) => [
      ...groupBy(same, ({ owner }) => owner).values(),
    ]);
    const groupsThatMake = new Map<ClassInfo, Creation[][]>();
    for (const calls of groups) {
      const { classInfo } = calls[0]!;
      for (const made of [classInfo, ...this.#modulesBelow(classInfo)])
        remember(groupsThatMake, made, () => []).push(calls);
    }

    const pending = new Set(groups);
    const addGroup = (calls: Creation[]): void => {
      if (!pending.delete(calls)) return;
      const creation = calls[0]!;
      const { classInfo, owner } = creation;
      const ownerClasses = typeof owner === "string" ? [] : classes.withSubclasses(owner);
      for (const each of ownerClasses) groupsThatMake.get(each)?.forEach(addGroup);
      const owners = ownerClasses.flatMap((each) => this.#byClass.get(each) ?? []);
      this.#add({
        classInfo,
        type: this.#typeOf(classInfo),
        origin: { kind: "call", creation, calls },
        owners,
        creator: owners[0]?.creator ?? "unknown",
        values: this.#valuesOf(classInfo, calls),
        argumentCount: calls.reduce((least, { argumentCount }) => Math.min(least, argumentCount), Infinity),
      });
    };
    groups.forEach(addGroup);
  }

  /**
   * A value that any call gives to the class or a superclass counts as sometimes given, because a test may leave
   * out what it does not read.
   */
  #valuesOf(classInfo: ClassInfo, calls: readonly Creation[]): Values {
    const { creationsByClass, escaped } = this.#facts.uses;
    if (escaped.has(classInfo)) return UNKNOWN_VALUES;
    const related = classInfo.hierarchy.flatMap(({ model }) => creationsByClass.get(model) ?? []);
    const givenBy = (some: readonly Creation[]): Values => eitherOf(some.map(({ values }) => values));
    const { sometimes } = givenBy(related);
    // A thread that calls `attach` gets the values of the thread that called `share`, except those that are
    // `Local`.
    const first = calls.filter(({ by }) => by !== "attach");
    const shared = [...(first.length > 0 ? givenBy(first).always : [])].filter(
      (name) => !markerOf(classInfo.members.get(name)?.annotation, "Local"),
    );
    return withListElements(classInfo, { always: new Set([...givenBy(calls).always, ...shared]), sometimes });
  }

  #add(seed: Omit<Instance, "children">): Instance {
    const children = new Map<string, Instance>();
    const instance = { children, ...seed };
    this.instances.push(instance);
    remember(this.#byClass, seed.classInfo, () => []).push(instance);
    for (const [member, { classInfo, type }] of this.#providersOf(seed.classInfo)) {
      const isRepeat =
        classInfo.isModule && ownerChainOf(instance).some((above) => above.classInfo === classInfo);
      if (seed.values.always.has(member.name) || isRepeat) continue;
      if ((this.#byClass.get(classInfo)?.length ?? 0) >= MAX_PLACES) {
        this.pruned.push({ holder: instance, member });
        continue;
      }
      const child = this.#add({
        classInfo,
        type,
        origin: { kind: "provider", member },
        owners: [instance],
        creator: seed.creator,
        values: withListElements(classInfo, valuesUnder(seed.values, member.name)),
        argumentCount: 0,
      });
      children.set(member.name, child);
    }
    return instance;
  }

  *#providersOf({ members }: ClassInfo): Iterable<[Member, ProvidedClass & { kind: "class" }]> {
    for (const member of members.values()) {
      const provided = member.kind === "provider" ? this.#facts.providedClassOf(member) : undefined;
      if (provided?.kind === "class") yield [member, provided];
    }
  }

  #modulesBelow(module: ClassInfo): ReadonlySet<ClassInfo> {
    if (this.#below.has(module)) return this.#below.get(module)!;
    const below = new Set<ClassInfo>();
    const visit = (parent: ClassInfo): void => {
      for (const [, { classInfo }] of this.#providersOf(parent)) {
        if (classInfo.isModule && below.size < below.add(classInfo).size) visit(classInfo);
      }
    };
    visit(module);
    this.#below.set(module, below);
    return below;
  }

  #typeOf(classInfo: ClassInfo): () => Type | undefined {
    return once(() => this.#facts.types.one(this.#facts.classes.instanceTypeOf(classInfo)));
  }
}
