import type { Symbol, Type } from "typescript/sync";
import { forwardOf } from "../../babel-plugin/src/model.js";
import { isOwnCode, shownPath } from "../paths.js";
import { type Site, siteAt, siteOf } from "../source/site.js";
import type { ClassInfo } from "../wiring/classes.js";
import type { Dependency, Wiring } from "../wiring/index.js";
import type { Member } from "../wiring/members.js";
import { cutsOf, exactNameOf } from "../wiring/names.js";
import type { Candidate } from "../wiring/resolve.js";
import { positionOf, Properties, propertiesNamed, type Property } from "./properties.js";
import { refuseIfAny } from "./refusal.js";

/** All that has to change so that the wiring stays the same under a new name. */
export interface Plan {
  readonly index: Properties;
  /** The new name of each property. */
  readonly properties: ReadonlyMap<Property, string>;
  /** The constructor parameters that are not properties. */
  readonly parameters: readonly { readonly member: Member; readonly newName: string }[];
  /** The strings of `Lookup`, `Current` and `@lawOfDemeter`. */
  readonly strings: readonly { readonly site: Site; readonly value: string }[];
}

export function planRename(wirings: readonly Wiring[], targets: readonly Member[], newName: string): Plan {
  const planner = new Planner(wirings);
  for (const target of targets) planner.renameMember(target, newName);
  planner.renameConsumers();
  planner.renameKeys();
  planner.refuseConflicts();
  return planner.finish();
}

class Planner {
  readonly #wirings: readonly Wiring[];
  readonly #index: Properties;
  readonly #properties = new Map<Property, string>();
  readonly #parameters = new Map<string, Plan["parameters"][number]>();
  /** The old names of the renamed properties. TypeScript is asked about no others. */
  readonly #oldNames = new Set<string>();

  constructor(wirings: readonly Wiring[]) {
    this.#wirings = wirings;
    this.#index = new Properties(wirings);
  }

  renameMember(member: Member, newName: string): void {
    const { source } = member.declaringClass;
    if (source.kind !== "own") return;
    const property = this.#index.ofMember(member);
    if (property) this.#renameProperty(property, newName);
    else if (member.kind === "parameter")
      this.#parameters.set(positionOf(source, member.key), { member, newName });
  }

  /** Renames what injects a renamed member by its name. That may be a module's input, which has consumers too. */
  renameConsumers(): void {
    for (let count = -1; count !== this.#properties.size;) {
      count = this.#properties.size;
      for (const wiring of this.#wirings) {
        for (const dependency of wiring.dependencies) {
          if (exactNameOf(dependency.member) !== undefined) continue;
          for (const candidate of dependency.resolution.candidates)
            this.#follow(wiring, dependency, candidate);
        }
      }
    }
  }

  /** Renames the keys of the values that `create`, `override` and the like are given. */
  renameKeys(): void {
    for (const wiring of this.#wirings) {
      const { uses, types } = wiring;
      for (const { classInfo, type } of uses.memberKeys) {
        for (const symbol of types
          .alternativesOf(type)
          .flatMap((part) => [...types.propertiesOf(part).values()])) {
          const key = this.#newPathOnClass(wiring, classInfo, symbol.name);
          if (key !== symbol.name) this.#renameSymbols([symbol], key);
        }
      }
    }
  }

  refuseConflicts(): void {
    const foreign = [...this.#properties.keys()].flatMap(({ name, files, mentions: [first] }) =>
      [...files]
        .filter((file) => !isOwnCode(file))
        .map((file) => ({
          place: siteOf(first!.source, first!.node),
          text: `${name} is also declared in ${shownPath(file)}.`,
        })),
    );
    refuseIfAny(
      foreign,
      "code that cannot be edited has the same member",
      "Keep that name, and add a getter with the new one.",
    );

    const taken = this.#wirings
      .flatMap(({ classes }) => classes.all)
      .flatMap(({ name, members }) =>
        [...members.values()].flatMap((member) => {
          const other = members.get(this.#newNameOf(member) ?? "");
          return other
            ? {
                place: siteOf(other.declaringClass.source, other.key),
                text: `${name} has both ${member.name} and ${other.name}.`,
              }
            : [];
        }),
      );
    refuseIfAny(taken, "the new name is taken", "Choose another name, or rename that member first.");
  }

  finish(): Plan {
    const strings = this.#wirings.flatMap((wiring) => [
      ...this.#lookupStrings(wiring),
      ...this.#baseStrings(wiring),
    ]);
    return {
      index: this.#index,
      properties: this.#properties,
      parameters: [...this.#parameters.values()],
      strings,
    };
  }

  #follow(wiring: Wiring, { instance, member }: Dependency, candidate: Candidate): void {
    // A consumer keeps its prefix: `_db` becomes `_database`.
    const renameConsumer = (oldName: string, newName: string): void =>
      this.renameMember(member, member.name.slice(0, member.name.length - oldName.length) + newName);
    if (candidate.kind === "owner") {
      const newName = this.#newNameOf(candidate.member);
      if (newName !== undefined) renameConsumer(candidate.member.name, newName);
    } else if (candidate.kind === "base" && this.#oldNames.has(candidate.route.name)) {
      const { base, name } = candidate.route;
      const types = wiring.resolver.typesOf({
        holder: instance,
        member: instance.classInfo.members.get(base)!,
      });
      const newName = this.#newNameOnTypes(wiring, types, name);
      if (newName === undefined) return;
      renameConsumer(name, newName);
      // The base may be declared with an interface that the provided class only happens to fit.
      this.#renameSymbols(
        types.flatMap((type) => propertiesNamed(wiring.types, type, name)),
        newName,
      );
    }
  }

  *#lookupStrings(wiring: Wiring): Iterable<Plan["strings"][number]> {
    for (const { member, resolution } of wiring.dependencies) {
      const { source } = member.declaringClass;
      const path = source.kind === "own" ? exactNameOf(member) : undefined;
      if (path === undefined) continue;
      const value = resolution.candidates
        .map((candidate) => this.#newPathTo(wiring, candidate, path))
        .find((each) => each !== path);
      if (value !== undefined) yield { site: siteAt(source, member.annotation!.lookupName!.place), value };
    }
  }

  *#baseStrings({ classes }: Wiring): Iterable<Plan["strings"][number]> {
    for (const classInfo of classes.all.filter(({ source }) => source.kind === "own")) {
      for (const decorator of classInfo.model.decorators) {
        const name = forwardOf(decorator)?.base;
        const base =
          name === undefined
            ? undefined
            : classes
                .withSubclasses(classInfo)
                .map(({ members }) => members.get(name))
                .find(Boolean);
        const value = base && this.#newNameOf(base);
        if (value !== undefined) yield { site: siteAt(classInfo.source, decorator.args[0]!.place), value };
      }
    }
  }

  /** The new text of a `Lookup` path. It leads through members of modules, and may go on through plain objects. */
  #newPathTo(wiring: Wiring, candidate: Candidate, path: string): string {
    if (candidate.kind === "base") return path;
    const refs = [...(candidate.via ?? []), ...(candidate.kind === "owner" ? [candidate] : [])];
    const steps = refs.map(({ member }) => this.#newNameOf(member) ?? member.name);
    const rest = path.slice(refs.map(({ member }) => member.name).join(".").length + 1);
    let types = rest === "" ? [] : wiring.resolver.typesOfCandidate({ kind: "owner", ...refs.at(-1)! });
    for (const name of rest === "" ? [] : rest.split(".")) {
      steps.push(this.#newNameOnTypes(wiring, types, name) ?? name);
      types = types.flatMap((type) => wiring.types.propertyOf(type, name).type ?? []);
    }
    return steps.join(".");
  }

  /** The new text of a key such as `db` or `"users.mailer"`. */
  #newPathOnClass(wiring: Wiring, classInfo: ClassInfo, path: string): string {
    for (const [head, rest] of [[path], ...cutsOf(path)] as const) {
      const member = classInfo.members.get(head);
      if (!member) continue;
      const newHead = this.#newNameOf(member) ?? head;
      if (rest === undefined) return newHead;
      const provided = member.kind === "provider" ? wiring.providedClassOf(member) : undefined;
      return `${newHead}.${provided?.kind === "class" ? this.#newPathOnClass(wiring, provided.classInfo, rest) : rest}`;
    }
    return path;
  }

  #newNameOf(member: Member): string | undefined {
    const property = this.#oldNames.has(member.name) ? this.#index.ofMember(member) : undefined;
    return property && this.#properties.get(property);
  }

  #newNameOnTypes(wiring: Wiring, types: readonly Type[], name: string): string | undefined {
    const symbols = this.#oldNames.has(name)
      ? types.flatMap((type) => propertiesNamed(wiring.types, type, name))
      : [];
    return symbols
      .flatMap((symbol) => this.#index.ofSymbol(symbol))
      .map((property) => this.#properties.get(property))
      .find(Boolean);
  }

  #renameSymbols(symbols: readonly Symbol[], newName: string): void {
    for (const property of symbols.flatMap((symbol) => this.#index.ofSymbol(symbol)))
      this.#renameProperty(property, newName);
  }

  #renameProperty(property: Property, newName: string): void {
    if (this.#properties.has(property)) return;
    this.#properties.set(property, newName);
    this.#oldNames.add(property.name);
  }
}
