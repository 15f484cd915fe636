import type { Type } from "typescript/sync";
import { takesPart } from "../../babel-plugin/src/model.js";
import { remember } from "../maps.js";
import { isPlatformFile } from "../paths.js";
import { TypeSet } from "../project/type-set.js";
import type { ClassInfo } from "../wiring/classes.js";
import type { Wiring } from "../wiring/index.js";
import type { Member } from "../wiring/members.js";
import type { MemberRef } from "../wiring/instance.js";

/** A part of a value that cannot be shared between threads. */
export interface Obstacle {
  /** The path to that part from the value, such as `.pool.socket`. */
  readonly path: string;
  readonly what: string;
  /** False if the part may be absent, or is in a collection that may be empty. */
  readonly isCertain: boolean;
}

const COLLECTION = /^(Readonly)?(Array|Map|Set)$/;
const DATA =
  /^(Date|RegExp|RegExp(Match|Exec)Array|DataView|Buffer|SharedArrayBuffer|(Big)?(Int|Uint|Float)\d+(Clamped)?Array)$/;

/** Types are followed only this deep, because a generic type may expand without end. */
const MAX_DEPTH = 6;

const certain = (what: string): Obstacle => ({ path: "", what, isCertain: true });

/** Whether a member is a property of the object itself, with a value in it. */
export function holdsState({ kind, model, isAssigned }: Member): boolean {
  return kind === "value" && (!model?.isEmpty || isAssigned);
}

export function privateMemberObstacle({ model }: Member): Obstacle | undefined {
  return model?.isPrivate ? certain("a #private member") : undefined;
}

/** Predicts from a type whether `reactor-di/threads` will accept its values. */
export class Shareability {
  readonly #wiring: Wiring;
  readonly #checked: ReadonlySet<ClassInfo>;
  /** The types of per-thread members and cached promises. Their values are shared by reference, whatever they hold. */
  readonly #references: TypeSet;
  readonly #verdicts = new Map<Type, Obstacle | undefined>();
  #findable: TypeSet | undefined;

  /** `checked` are the classes whose state is checked where they are built, and so need not be checked here. */
  constructor(
    wiring: Wiring,
    checked: ReadonlySet<ClassInfo>,
    perThread: readonly MemberRef[],
    getters: readonly MemberRef[],
  ) {
    const typesOf = (ref: MemberRef): Type[] => wiring.resolver.typesOf(ref);
    const isPromise = (type: Type): boolean => type.getSymbol()?.name === "Promise";
    this.#wiring = wiring;
    this.#checked = checked;
    this.#references = new TypeSet(wiring.types, [
      ...perThread.flatMap(typesOf),
      ...getters.flatMap(typesOf).filter(isPromise),
    ]);
  }

  of(type: Type, depth = 0): Obstacle | undefined {
    if (depth > MAX_DEPTH) return undefined;
    return remember(this.#verdicts, type, () => {
      // This ends the search at a type that contains itself.
      this.#verdicts.set(type, undefined);
      const obstacle = this.#judge(type, depth);
      return obstacle && !this.#references.hasAssignableTo(type) ? obstacle : undefined;
    });
  }

  /**
   * Other threads can rebuild any provider's class, so only built-in classes with hidden state are certain to
   * fail.
   */
  ofProvidedClass(type: Type): Obstacle | undefined {
    const symbol = type.getSymbol();
    const isNative = /\/lib\.[\w.]+\.d\.ts$/.test(symbol?.declarations[0]?.path ?? "");
    return isNative && /^Weak|^Promise$/.test(symbol!.name)
      ? certain(`an instance of ${symbol!.name}`)
      : undefined;
  }

  #judge(type: Type, depth: number): Obstacle | undefined {
    const { types } = this.#wiring;
    if (types.is(type, "ESSymbolLike")) return certain("a symbol");
    if (type.isUnionType()) {
      const obstacles = type.getTypes().map((part) => this.of(part, depth));
      const first = obstacles.find(Boolean);
      return first && { ...first, isCertain: obstacles.every((obstacle) => obstacle?.isCertain) };
    }
    const parts = type.isIntersectionType() ? type.getTypes() : [type];
    if (!parts.every((part) => part.isObjectType())) return undefined;
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0)
      return certain("a function");

    const classInfo = this.#wiring.classOf(type);
    if (classInfo) return this.#ofInstance(type, classInfo, depth);
    for (const part of parts) {
      const name = part.getSymbol()?.name ?? "";
      if (DATA.test(name)) return undefined;
      if (part.isTypeReference() && (COLLECTION.test(name) || part.isTupleType())) {
        const obstacle = types.checker
          .getTypeArguments(part)
          .map((item) => this.of(item, depth + 1))
          .find(Boolean);
        return obstacle && { ...obstacle, path: `[…]${obstacle.path}`, isCertain: false };
      }
    }
    return this.#ofObject(type, depth);
  }

  #ofInstance(type: Type, classInfo: ClassInfo, depth: number): Obstacle | undefined {
    if (this.#checked.has(classInfo)) return undefined;
    const state = [...classInfo.members.values()].filter(holdsState);
    if (!this.#isFindable(classInfo)) {
      // If the class has no methods, a value of its type may also be a plain object.
      const obstacle = certain(
        `an instance of ${classInfo.name}, a class with no @component and no provider`,
      );
      const hasCode = state.length < classInfo.members.size;
      return this.#mayBeFindable(type) ? undefined : { ...obstacle, isCertain: hasCode };
    }
    const privateMember = [...classInfo.members.values()].find(privateMemberObstacle);
    if (privateMember) return { ...privateMemberObstacle(privateMember)!, path: `.${privateMember.name}` };
    return this.#amongProperties(
      type,
      state.map(({ name }) => name),
      depth,
    );
  }

  #ofObject(type: Type, depth: number): Obstacle | undefined {
    const { types } = this.#wiring;
    const names = [...types.propertiesOf(type).keys()].filter((name) => !name.startsWith("__@"));
    const obstacle = this.#amongProperties(type, names, depth);
    const symbol = type.getSymbol();
    const path = symbol?.declarations[0]?.path ?? "";
    const isLibrary = path.endsWith(".d.ts") && !isPlatformFile(path);
    if (!obstacle || (isLibrary && !this.#wiring.program.hasNoWiring(path)) || this.#mayBeFindable(type))
      return undefined;
    const isNamed = symbol && !symbol.name.startsWith("__") && (isLibrary || isPlatformFile(path));
    return isNamed ? { ...obstacle, path: "", what: `an instance of ${symbol.name}` } : obstacle;
  }

  #amongProperties(type: Type, names: readonly string[], depth: number): Obstacle | undefined {
    let uncertain: Obstacle | undefined;
    for (const name of names) {
      const property = this.#wiring.types.propertyOf(type, name);
      const inner = property.type && this.of(property.type, depth + 1);
      if (!inner) continue;
      const obstacle = {
        ...inner,
        path: `.${name}${inner.path}`,
        isCertain: inner.isCertain && property.has === "yes",
      };
      if (obstacle.isCertain) return obstacle;
      // An optional callback is usually left out.
      if (property.has === "yes") uncertain ??= obstacle;
    }
    return uncertain;
  }

  /** Whether another thread can find a class: by its decorator, or by a provider that builds it. */
  #isFindable(classInfo: ClassInfo): boolean {
    const isDescribed =
      takesPart(classInfo.model) || classInfo.model.members.some(({ role }) => role === "cached");
    return isDescribed || this.#wiring.instancesOf(classInfo).length > 0;
  }

  /** Whether a value of some type may be an instance of a class that another thread can find. */
  #mayBeFindable(type: Type): boolean {
    this.#findable ??= new TypeSet(this.#wiring.types, this.#findableTypes());
    return this.#findable.hasAssignableTo(type);
  }

  #findableTypes(): Type[] {
    const { classes, types, instances } = this.#wiring;
    const findable = classes.all.filter((classInfo) => this.#isFindable(classInfo));
    const providers = instances
      .flatMap(({ classInfo }) => [...classInfo.members.values()])
      .filter(({ kind }) => kind === "provider");
    return [
      ...types.all(findable.map((classInfo) => classes.instanceTypeOf(classInfo))),
      ...providers.map((member) => this.#wiring.providedClassOf(member).type()),
    ].filter((each) => each !== undefined);
  }
}
