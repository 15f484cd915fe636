import type { Type } from "typescript/sync";
import { type Class, decoratorOf, forwardOf } from "../../babel-plugin/src/model.js";
import { decoratorsOf } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import { isPlatformFile } from "../paths.js";
import type { Declaration, Source } from "../source/source.js";
import type { Links } from "./links.js";
import { parametersOf, type Member, membersOf } from "./members.js";

/** A class with what it inherits. */
export interface ClassInfo extends Declaration {
  readonly name: string;
  /** The class, then its superclasses. */
  readonly hierarchy: readonly Declaration[];
  /** It extends a class whose code cannot be read, and which may forward, assign or provide anything. */
  readonly hasUnreadableBase: boolean;
  /** It extends a class that is not the user's, and which may set a plain field. */
  readonly hasForeignBase: boolean;
  /** Another library's decorator may have replaced it. */
  readonly mayBeReplaced: boolean;
  readonly isModule: boolean;
  readonly members: ReadonlyMap<string, Member>;
  readonly parameters: readonly (Member | undefined)[];
  /** `[base, prefix]`, in the order in which they are tried. */
  readonly forwards: readonly (readonly [string, string])[];
}

/** The classes that a type is made of; a mixin's result has several. */
export interface Parts {
  readonly declarations: readonly Declaration[];
  /** What the other parts are, if there are any. The platform's classes have no wiring. */
  readonly rest: "none" | "platform" | "unknown";
}

const UNKNOWN: Parts = { declarations: [], rest: "unknown" };

/** Caches the classes that have no superclass. These change only when their own file does. */
const classesWithoutBase = new WeakMap<Class, ClassInfo>();

/** Every class of a program, linked across files. */
export class Classes {
  readonly all: readonly ClassInfo[];
  readonly #types: Types;
  readonly #byKey: ReadonlyMap<string, Source>;
  readonly #byModel: ReadonlyMap<Class, ClassInfo>;
  readonly #bases = new Map<Class, Parts | "parameter">();
  readonly #subclasses = new Map<Class, ClassInfo[]>();
  #modulesByMember: Map<string, ClassInfo[]> | undefined;

  /** `byKey` maps the key of each file to its source. */
  constructor(byKey: ReadonlyMap<string, Source>, types: Types, links: Links) {
    const declarations = [...byKey.values()].flatMap((source) =>
      source.model.classes.map((model) => ({ source, model })),
    );
    this.#types = types;
    this.#byKey = byKey;
    types.all(declarations.filter(({ model }) => model.isDerived).map((each) => this.#findBase(each, links)));
    this.all = declarations.map((each) =>
      each.model.isDerived
        ? this.#link(each)
        : remember(classesWithoutBase, each.model, () => this.#link(each)),
    );
    this.#byModel = new Map(this.all.map((classInfo) => [classInfo.model, classInfo]));
    for (const classInfo of this.all) {
      for (const { model } of classInfo.hierarchy)
        remember(this.#subclasses, model, () => []).push(classInfo);
    }
  }

  infoOf(model: Class): ClassInfo {
    return this.#byModel.get(model)!;
  }

  /** The module classes that have a member of some name. */
  modulesWithMember(name: string): readonly ClassInfo[] {
    if (!this.#modulesByMember) {
      this.#modulesByMember = new Map();
      for (const classInfo of this.all.filter(({ isModule }) => isModule))
        for (const key of classInfo.members.keys())
          remember(this.#modulesByMember, key, () => []).push(classInfo);
    }
    return this.#modulesByMember.get(name) ?? [];
  }

  /** A class and all that extend it. */
  withSubclasses({ model }: Declaration): readonly ClassInfo[] {
    return this.#subclasses.get(model)!;
  }

  /** The class that a type is, or is an instance of, if that is one class of this project. */
  *find(type: Type | undefined): Query<ClassInfo | undefined> {
    if (!type) return undefined;
    const [only, ...others] = (yield* this.partsOf(type)).declarations;
    return only && others.length === 0 ? this.infoOf(only.model) : undefined;
  }

  *partsOf(type: Type): Query<Parts> {
    const declarations: Declaration[] = [];
    let rest: Parts["rest"] = "none";
    for (const part of type.isIntersectionType() ? yield* type.getTypes.gen() : [type]) {
      const declaration = yield* this.#declarationOf(part);
      if (declaration) declarations.push(declaration);
      else if (rest !== "unknown") {
        const path = (yield* part.getSymbol.gen())?.declarations[0]?.path;
        rest = path && isPlatformFile(path) ? "platform" : "unknown";
      }
    }
    return { declarations, rest };
  }

  /** The type of a class's instances. */
  *instanceTypeOf({ source, model: { node } }: Declaration): Query<Type | undefined> {
    const type = yield* this.#types.at(source, node.id ?? node);
    if (!type || !this.#types.isConstructor(type)) return type;
    const symbol = yield* type.getSymbol.gen();
    return symbol && (yield* this.#types.checker.getDeclaredTypeOfSymbol.gen(symbol));
  }

  /** Whether a class inherits a member of some name from a class that is not modelled here. */
  inheritsForeign({ hierarchy }: ClassInfo, name: string): boolean {
    const types = this.#types;
    return hierarchy.some((declaration) => {
      const base = this.#bases.get(declaration.model);
      const isLast = typeof base === "object" && base.rest !== "none";
      const type = isLast ? types.one(this.instanceTypeOf(declaration)) : undefined;
      const bases = type?.isClassOrInterface() ? types.checker.getBaseTypes(type) : [];
      return bases.some((each) => types.propertiesOf(each).has(name));
    });
  }

  *#declarationOf(type: Type): Query<Declaration | undefined> {
    const symbol = yield* type.getSymbol.gen();
    const handle =
      symbol && symbol.flags & this.#types.ts.SymbolFlags.Class ? symbol.valueDeclaration : undefined;
    const source = handle && this.#byKey.get(handle.path);
    if (!source) return undefined;
    const inFile = source.model.classes;
    // Fetching a file's syntax tree is slow, and a name is nearly always enough.
    const named = inFile.filter(({ node }) => node.id?.name === symbol!.name);
    if (named.length === 1 && inFile.every(({ node }) => node.id)) return { source, model: named[0]! };
    const end = (yield* handle.resolve.gen())?.end;
    const model = inFile.find(({ node }) => node.end === end);
    return model && { source, model };
  }

  *#findBase({ source, model }: Declaration, links: Links): Query<void> {
    const { superClass } = model.node;
    const isAtTop = source.bindings.topClasses.has(model.node);
    const linked = superClass && isAtTop ? links.ofValue(source, superClass)?.declaration : undefined;
    if (linked) return void this.#bases.set(model, { declarations: [linked], rest: "none" });
    const type = superClass ? yield* this.#types.at(source, superClass) : undefined;
    this.#bases.set(
      model,
      !type ? UNKNOWN : type.isTypeParameter() ? "parameter" : yield* this.partsOf(type),
    );
  }

  #link(declaration: Declaration): ClassInfo {
    const hierarchy: Declaration[] = [];
    let hasUnreadableBase = false;
    let hasPlatformBase = false;
    // A mixin extends a type parameter, whose class is the next part of the same intersection.
    const climb = (current: Declaration, hasNext: boolean): void => {
      if (hierarchy.some(({ model }) => model === current.model)) return;
      hierarchy.push(current);
      const base = this.#bases.get(current.model);
      if (base === "parameter") hasUnreadableBase ||= !hasNext;
      else if (base) {
        hasUnreadableBase ||= base.rest === "unknown";
        hasPlatformBase ||= base.rest === "platform";
        base.declarations.forEach((part, index, all) => climb(part, hasNext || index < all.length - 1));
      }
    };
    climb(declaration, false);
    // The properties are written out, because in V8 an object that begins with a spread is slower to read.
    return {
      source: declaration.source,
      model: declaration.model,
      name: declaration.model.name,
      hierarchy,
      hasUnreadableBase,
      hasForeignBase:
        hasUnreadableBase || hasPlatformBase || hierarchy.some(({ source }) => source.kind !== "own"),
      mayBeReplaced: hierarchy.some(({ model }) => decoratorsOf(model.node).length > model.decorators.length),
      isModule: hierarchy.some(({ model }) => decoratorOf(model, "module")),
      members: membersOf(hierarchy),
      parameters: parametersOf(hierarchy),
      forwards: hierarchy
        .flatMap(({ model }) => model.decorators.flatMap((decorator) => forwardOf(decorator) ?? []))
        .map(({ base, prefix }) => [base, prefix] as const)
        .toReversed(),
    };
  }
}
