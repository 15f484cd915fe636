import type { Type } from "typescript/sync";
import { groupBy, once, remember } from "../maps.js";
import type { Program } from "../project/program.js";
import type { Types } from "../project/types.js";
import type { Source } from "../source/source.js";
import { Assignments } from "./assignments.js";
import { Classes, type ClassInfo } from "./classes.js";
import { findUses } from "./creations.js";
import { DeclaredTypes } from "./declared-types.js";
import { ownerChainOf, type MemberRef, type Instance } from "./instance.js";
import { Links } from "./links.js";
import type { Member } from "./members.js";
import { type TreeInputs, buildInstanceTree } from "./instance-tree.js";
import { type ProvidedClass, ProvidedClasses } from "./provided-classes.js";
import { type Resolution, Resolver, type TypeQueries } from "./resolve.js";
import { Scopes } from "./scopes.js";
import { Steps } from "./steps.js";
import type { Creation, Uses } from "./uses.js";
import { eitherOf, mayGive } from "./values.js";

export interface Dependency {
  readonly instance: Instance;
  readonly member: Member;
  readonly resolution: Resolution;
}

/** How a whole program is wired. `check`, `graph` and `rename` all work on this model. */
export class Wiring implements TreeInputs, TypeQueries {
  readonly program: Program;
  /** The user's own files. */
  readonly sources: readonly Source[];
  readonly types: Types;
  readonly classes: Classes;
  readonly uses: Uses;
  readonly instances: readonly Instance[];
  readonly pruned: readonly MemberRef[];
  readonly resolver: Resolver = new Resolver(this);
  readonly steps: Steps = new Steps(this.resolver);
  readonly declared: DeclaredTypes;
  readonly #providedClasses: ProvidedClasses;
  readonly #assignments: Assignments;
  readonly #classOfType = new Map<Type, ClassInfo | undefined>();
  readonly #subclassMemberNames = new Map<ClassInfo, ReadonlySet<string>>();
  readonly #instancesByClass = once(() => groupBy(this.instances, ({ classInfo }) => classInfo));
  readonly scopes = once(() => new Scopes(this.instances));
  #dependencies: readonly Dependency[] | undefined;

  constructor(program: Program) {
    const { types, sources, imports } = program;
    const links = new Links(sources, imports);
    this.program = program;
    this.sources = [...sources.values()].filter(({ kind }) => kind === "own");
    this.types = types;
    this.classes = new Classes(sources, types, links);
    this.uses = findUses(this.sources, this.classes, types, links);
    this.declared = new DeclaredTypes(types, links);
    this.#providedClasses = new ProvidedClasses(program, this.classes, this.declared, links);
    this.#assignments = new Assignments(this.sources, this.classes, types);
    ({ instances: this.instances, pruned: this.pruned } = buildInstanceTree(this));
  }

  providedClassOf(provider: Member): ProvidedClass {
    return this.#providedClasses.of(provider);
  }

  instancesOf(classInfo: ClassInfo): readonly Instance[] {
    return this.#instancesByClass().get(classInfo) ?? [];
  }

  /**
   * An instance for some calls that create a class with no owner. The instance tree has such roots only for
   * modules.
   */
  withoutOwner(calls: readonly Creation[]): Instance {
    const { classInfo } = calls[0]!;
    return {
      classInfo,
      type: once(() => this.types.one(this.classes.instanceTypeOf(classInfo))),
      origin: { kind: "root", calls },
      owners: [],
      creator: "seen",
      values: eitherOf(calls.map(({ values }) => values)),
      argumentCount: Infinity,
      children: new Map(),
    };
  }

  /** Whether code outside this program may use a module. */
  isPublished({ source }: ClassInfo): boolean {
    return this.program.isShared(source.path) || !!this.types.packages.of(source.path)?.isLibrary;
  }

  /** The open fields and parameters that an object must get from elsewhere. */
  injectedMembersOf({ classInfo, argumentCount }: Instance): Member[] {
    const members = classInfo.parameters.slice(argumentCount).filter((member) => member !== undefined);
    for (const member of classInfo.members.values()) if (member.kind === "injected") members.push(member);
    return members;
  }

  /** Every dependency of every object, with where it comes from. */
  get dependencies(): readonly Dependency[] {
    return (this.#dependencies ??= this.instances.flatMap((instance) =>
      this.injectedMembersOf(instance).map((member) => ({
        instance,
        member,
        resolution: this.resolver.resolve(instance, member),
      })),
    ));
  }

  /** The declared type of a member, with the instance's type arguments applied. */
  typeOf(instance: Instance, member: Member): Type | undefined {
    return this.declared.of(instance, member);
  }

  /** The class of this project that a type is an instance of. */
  classOf(type: Type): ClassInfo | undefined {
    return remember(this.#classOfType, type, () =>
      this.types.isConstructor(type) ? undefined : this.types.one(this.classes.find(type)),
    );
  }

  /** Whether a subclass of a type has a member of some name. */
  subclassHas(type: Type, name: string): boolean {
    const classInfo = this.classOf(this.types.withoutNull(type));
    if (!classInfo) return false;
    const names = remember(
      this.#subclassMemberNames,
      classInfo,
      () => new Set(this.classes.withSubclasses(classInfo).flatMap(({ members }) => [...members.keys()])),
    );
    return names.has(name);
  }

  /** Whether a member may be given a value, as its object is created or later. */
  mayBeGiven(instance: Instance, name: string): boolean {
    return mayGive(instance.values, name) || this.mayBeAssigned(instance, name);
  }

  mayBeAssigned(instance: Instance, name: string): boolean {
    return this.#assignments.mayAssign(instance, instance.classInfo.members.get(name)?.list ?? name);
  }

  /** The steps from the outermost module to an object. */
  pathTo(instance: Instance): string[] {
    return ownerChainOf(instance)
      .toReversed()
      .flatMap(({ origin, owners: [owner], classInfo }) => {
        if (origin.kind === "root") return [];
        if (origin.kind === "provider") return [`${owner!.classInfo.name}.${origin.member.name}`];
        return [`${origin.creation.by}(${owner?.classInfo.name ?? "?"}, ${classInfo.name})`];
      });
  }
}
