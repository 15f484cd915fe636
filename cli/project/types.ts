import type * as t from "@babel/types";
import type { Expression, Node } from "typescript/ast";
import type { API, APIRequestGenerator, Checker, Program, Symbol, Type } from "typescript/sync";
import { remember } from "../maps.js";
import { isPlatformFile } from "../paths.js";
import type { Source } from "../source/source.js";
import type { Packages } from "./packages.js";
import type { TypeScript } from "./typescript.js";

/** A request to TypeScript, which runs in another process. `Types.all` sends many in one message. */
export type Query<T> = APIRequestGenerator<T>;

/** What a type says about a property: `maybe` if it is optional, or is in only some of a union. */
export type PropertyInfo =
  | { readonly has: "yes" | "maybe"; readonly type: Type | undefined }
  | { readonly has: "no" | "unknown"; readonly type?: undefined };

/**
 * A caching wrapper around TypeScript's type checker. It takes Babel's nodes, and finds TypeScript's by their
 * offsets.
 */
export class Types {
  readonly ts: TypeScript;
  readonly program: Program;
  readonly checker: Checker;
  readonly packages: Packages;
  readonly #api: API;
  readonly #properties = new Map<Type, ReadonlyMap<string, Symbol>>();
  readonly #propertyInfos = new Map<Type, Map<string, PropertyInfo>>();
  readonly #assignable = new Map<string, boolean>();

  constructor(ts: TypeScript, api: API, program: Program, packages: Packages) {
    this.packages = packages;
    this.ts = ts;
    this.#api = api;
    this.program = program;
    this.checker = program.getProject().checker;
  }

  all<T>(queries: readonly Query<T>[]): T[] {
    // One argument for each query would overflow the stack in a large project.
    const size = 10_000;
    return Array.from({ length: Math.ceil(queries.length / size) }, (_, page) =>
      this.#api.batch(...queries.slice(page * size, (page + 1) * size)),
    ).flat(1) as T[];
  }

  one<T>(query: Query<T>): T {
    return this.all([query])[0]!;
  }

  /** The canonical path by which TypeScript's declarations refer to a file. */
  keyOf(path: string): string {
    return this.#api.getCanonicalFileName(path);
  }

  /** The type of an expression, a type or a declared name. */
  *at({ path, kind }: Pick<Source, "path" | "kind">, node: t.Node): Query<Type | undefined> {
    if (kind === "untyped") return undefined;
    if (node.type === "Identifier") return yield* this.checker.getTypeAtPosition.gen(path, node.start!);
    const found = yield* this.#nodeAt(path, node);
    return found && (yield* this.checker.getTypeAtLocation.gen(found));
  }

  /** The type that the surrounding code expects an expression to have. */
  *expectedAt({ path }: Pick<Source, "path">, node: t.Node): Query<Type | undefined> {
    const found = yield* this.#nodeAt(path, node);
    return found && (yield* this.checker.getContextualType.gen(found as Expression));
  }

  *#nodeAt(path: string, node: t.Node): Query<Node | undefined> {
    const file = yield* this.program.getSourceFile.gen(path);
    return file && innermost(file, node.start!, node.end!);
  }

  /** The name under which reactor-di declares a symbol, if it does. */
  ourName(symbol: Symbol | undefined): string | undefined {
    const path = symbol?.declarations[0]?.path;
    return path && this.packages.of(path)?.isOurs ? symbol.name : undefined;
  }

  is(type: Type, ...kinds: (keyof TypeScript["TypeFlags"])[]): boolean {
    return kinds.some((kind) => type.flags & (this.ts.TypeFlags[kind] as number));
  }

  /** Whether a type could stand for anything. Unresolved types count as `any`. */
  isUnknown(type: Type): boolean {
    return this.is(type, "Any", "Unknown", "Never", "Instantiable");
  }

  /** Whether a type is a class itself, rather than an instance of it. */
  isConstructor(type: Type): boolean {
    return type.isObjectType() && !!(type.objectFlags & this.ts.ObjectFlags.Anonymous);
  }

  alternativesOf(type: Type): readonly Type[] {
    return type.isUnionType() ? type.getTypes() : [type];
  }

  /** Whether a type is one of the language, the DOM or Node. */
  isPlatformType(type: Type): boolean {
    return isPlatformFile(type.getSymbol()?.declarations[0]?.path ?? "");
  }

  isNullable(type: Type): boolean {
    return this.alternativesOf(type).some((part) => this.is(part, "Undefined", "Null", "Void"));
  }

  withoutNull(type: Type): Type {
    return type.isUnionType() ? type.getNonNullableType() : type;
  }

  awaited(type: Type): Type {
    return this.checker.getAwaitedType(type) ?? type;
  }

  /** A type's properties, without those of `Object.prototype`. */
  propertiesOf(type: Type): ReadonlyMap<string, Symbol> {
    return remember(this.#properties, type, () => {
      const symbols = this.checker.getPropertiesOfType(type.getApparentType());
      return new Map(symbols.map((symbol) => [symbol.name, symbol]));
    });
  }

  /** Whether a type, or a member of a union, has `Symbol.dispose` or `Symbol.asyncDispose`. */
  isDisposable(type: Type): boolean {
    return this.alternativesOf(type).some((part) =>
      [...this.propertiesOf(part).keys()].some((name) => /^__@(dispose|asyncDispose)@/.test(name)),
    );
  }

  isOptional(property: Symbol): boolean {
    return !!(property.flags & this.ts.SymbolFlags.Optional);
  }

  propertyOf(type: Type, name: string): PropertyInfo {
    const known = remember(this.#propertyInfos, type, () => new Map<string, PropertyInfo>());
    return remember(known, name, (): PropertyInfo => {
      const parts = this.alternativesOf(type).map((part) => this.#propertyOfOne(part, name));
      const found = parts.find(({ has }) => has === "yes" || has === "maybe");
      if (!found) return { has: parts.some(({ has }) => has === "unknown") ? "unknown" : "no" };
      const isAgreed = parts.every((other) => !other.type || other.type === found.type);
      const has = parts.every((other) => other.has === "yes") ? "yes" : "maybe";
      return { has, type: isAgreed ? found.type : undefined };
    });
  }

  #propertyOfOne(type: Type, name: string): PropertyInfo {
    if (this.is(type, "Undefined", "Null", "Void")) return { has: "no" };
    const properties = this.propertiesOf(type);
    const property = properties.get(name);
    if (property) {
      const declared = this.checker.getTypeOfSymbol(property);
      return this.isOptional(property)
        ? { has: "maybe", type: this.withoutNull(declared) }
        : { has: "yes", type: declared };
    }
    const isOpenEnded =
      this.isUnknown(type) ||
      (properties.size === 0 && !type.isClassOrInterface()) ||
      type.getCallSignatures().length > 0 ||
      (!this.is(type, "StringLike") && !!type.getStringIndexType());
    return { has: isOpenEnded ? "unknown" : "no" };
  }

  isAssignable(source: Type, target: Type): boolean {
    return (
      source === target ||
      remember(this.#assignable, `${source.id} ${target.id}`, () =>
        this.checker.isTypeAssignableTo(source, target),
      )
    );
  }

  /** Whether a type depends on a type parameter that is still open. */
  isGeneric(type: Type, seen = new Set<Type>()): boolean {
    if (this.is(type, "InstantiableNonPrimitive", "Index")) return true;
    if (seen.has(type)) return false;
    seen.add(type);
    return this.#partsOf(type).some((part) => this.isGeneric(part, seen));
  }

  #partsOf(type: Type): readonly Type[] {
    if (type.isUnionType() || type.isIntersectionType() || type.isTemplateLiteralType())
      return type.getTypes();
    if (type.isTypeReference()) return this.checker.getTypeArguments(type);
    if (type.getAliasSymbol()) return type.getAliasTypeArguments();
    if (!type.isObjectType() || type.isClassOrInterface()) return [];
    const signatures = type.getCallSignatures();
    const symbols = [...type.getProperties(), ...signatures.flatMap((call) => call.getParameters())];
    return [...this.checker.getTypeOfSymbol(symbols), ...signatures.map((call) => call.getReturnType())];
  }

  print(type: Type): string {
    return this.checker.typeToString(type);
  }
}

/** The smallest node that covers a range. */
function innermost(node: Node, start: number, end: number): Node {
  const child = node.forEachChild((each) => (each.pos <= start && end <= each.end ? each : undefined));
  return child ? innermost(child, start, end) : node;
}
