import type { Type } from "typescript/sync";
import { type Class, decoratorOf, forwardOf } from "../../babel-plugin/src/model.js";
import { decoratorsOf } from "../../babel-plugin/src/syntax.js";
import { groupBy, remember } from "../maps.js";
import type { Query, Types } from "../project/types.js";
import type { Source } from "../source/index.js";
import { parametersOf, type Slot, slotsOf } from "./members.js";

/** A class as one file has it. */
export interface Declaration {
  readonly source: Source;
  readonly model: Class;
}

/** A class with what it inherits. */
export interface Shape extends Declaration {
  readonly name: string;
  /** The class, then its superclasses. */
  readonly lineage: readonly Declaration[];
  /** It extends something that has no source here, such as a class of a compiled library. */
  readonly isOpaque: boolean;
  /** Another library's decorator may have replaced it. */
  readonly mayBeReplaced: boolean;
  readonly isModule: boolean;
  readonly slots: ReadonlyMap<string, Slot>;
  readonly parameters: readonly (Slot | undefined)[];
  /** `[base, prefix]`, in the order in which they are tried. */
  readonly forwards: readonly (readonly [string, string])[];
}

/** The classes that a type is made of; a mixin's result has several. */
export interface Parts {
  readonly declarations: readonly Declaration[];
  /** Some other part is no class of this project. */
  readonly isOpaque: boolean;
}

/** Every class of a program, linked across files. */
export class Classes {
  readonly all: readonly Shape[];
  readonly #types: Types;
  readonly #byFile: ReadonlyMap<string, readonly Declaration[]>;
  readonly #shapes: ReadonlyMap<Class, Shape>;
  readonly #bases = new Map<Declaration, Parts | "parameter">();
  readonly #heirs = new Map<Class, Shape[]>();

  constructor(sources: readonly Source[], types: Types) {
    const declarations = sources.flatMap((source) =>
      source.model.classes.map((model) => ({ source, model })),
    );
    this.#types = types;
    this.#byFile = groupBy(declarations, ({ source }) => types.keyOf(source.path));
    types.all(declarations.filter(({ model }) => model.isDerived).map((each) => this.#findBase(each)));
    this.all = declarations.map((declaration) => this.#link(declaration));
    this.#shapes = new Map(this.all.map((shape) => [shape.model, shape]));
    for (const shape of this.all) {
      for (const { model } of shape.lineage) remember(this.#heirs, model, () => []).push(shape);
    }
  }

  shapeOf(model: Class): Shape {
    return this.#shapes.get(model)!;
  }

  /** A class and all that extend it. */
  familyOf({ model }: Declaration): readonly Shape[] {
    return this.#heirs.get(model)!;
  }

  /** The class that a type is, or is an instance of, if that is one class of this project. */
  *find(type: Type | undefined): Query<Shape | undefined> {
    if (!type) return undefined;
    const [only, ...others] = (yield* this.partsOf(type)).declarations;
    return only && others.length === 0 ? this.shapeOf(only.model) : undefined;
  }

  *partsOf(type: Type): Query<Parts> {
    const declarations: Declaration[] = [];
    let isOpaque = false;
    for (const part of type.isIntersectionType() ? yield* type.getTypes.gen() : [type]) {
      const declaration = yield* this.#declarationOf(part);
      if (declaration) declarations.push(declaration);
      else isOpaque = true;
    }
    return { declarations, isOpaque };
  }

  /** The type of a class's instances. */
  *instanceTypeOf({ source, model: { node } }: Declaration): Query<Type | undefined> {
    const type = yield* this.#types.at(source.path, node.id ?? node);
    if (!type || !this.#types.isConstructor(type)) return type;
    const symbol = yield* type.getSymbol.gen();
    return symbol && (yield* this.#types.checker.getDeclaredTypeOfSymbol.gen(symbol));
  }

  *#declarationOf(type: Type): Query<Declaration | undefined> {
    const symbol = yield* type.getSymbol.gen();
    const handle =
      symbol && symbol.flags & this.#types.ts.SymbolFlags.Class ? symbol.valueDeclaration : undefined;
    const inFile = handle && this.#byFile.get(handle.path);
    if (!inFile) return undefined;
    // Fetching a file's syntax tree is slow, and a name is nearly always enough.
    const named = inFile.filter(({ model }) => model.node.id?.name === symbol!.name);
    if (named.length === 1 && inFile.every(({ model }) => model.node.id)) return named[0];
    const end = (yield* handle.resolve.gen())?.end;
    return inFile.find(({ model }) => model.node.end === end);
  }

  *#findBase(declaration: Declaration): Query<void> {
    const type = yield* this.#types.at(declaration.source.path, declaration.model.node.superClass!);
    if (type?.isTypeParameter()) this.#bases.set(declaration, "parameter");
    else
      this.#bases.set(declaration, type ? yield* this.partsOf(type) : { declarations: [], isOpaque: true });
  }

  #link(declaration: Declaration): Shape {
    const lineage: Declaration[] = [];
    let isOpaque = false;
    // A mixin extends a type parameter, whose class is the next part of the same intersection.
    const climb = (current: Declaration, hasNext: boolean): void => {
      if (lineage.includes(current)) return;
      lineage.push(current);
      const base = this.#bases.get(current);
      if (base === "parameter") isOpaque ||= !hasNext;
      else if (base) {
        isOpaque ||= base.isOpaque;
        base.declarations.forEach((part, index, all) => climb(part, hasNext || index < all.length - 1));
      }
    };
    climb(declaration, false);
    return {
      ...declaration,
      name: declaration.model.name,
      lineage,
      isOpaque,
      mayBeReplaced: lineage.some(({ model }) => decoratorsOf(model.node).length > model.decorators.length),
      isModule: lineage.some(({ model }) => decoratorOf(model, "module")),
      slots: slotsOf(lineage),
      parameters: parametersOf(lineage),
      forwards: lineage
        .flatMap(({ model }) => model.decorators.flatMap((decorator) => forwardOf(decorator) ?? []))
        .map(({ base, prefix }) => [base, prefix] as const)
        .toReversed(),
    };
  }
}
