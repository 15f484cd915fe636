import { readFileSync } from "node:fs";
import type * as t from "@babel/types";
import type { Type } from "typescript/sync";
import { unwrap } from "../../../babel-plugin/src/syntax.js";
import { remember } from "../../maps.js";
import type { Types } from "../../project/types.js";
import type { Located } from "./file.js";

/** What only TypeScript's checker knows about the code. */
export class Facts {
  readonly #types: Types;
  readonly #known = new Map<t.Node, Type | undefined>();

  constructor(types: Types) {
    this.#types = types;
  }

  typeOf({ file, node }: Located): Type | undefined {
    // An identifier can be found by its offset, which spares fetching TypeScript's own tree of the file.
    const asked = node.type === "TSTypeReference" && !node.typeParameters ? node.typeName : node;
    return remember(this.#known, node, () => this.#types.one(this.#types.at(file.source, asked)));
  }

  /** The type that calling an expression gives. */
  resultOf(at: Located): Type | undefined {
    return this.typeOf(at)?.getCallSignatures()[0]?.getReturnType();
  }

  /** Whether an expression is a function without parameters. */
  takesNothing(at: Located): boolean {
    return this.typeOf(at)?.getCallSignatures()[0]?.getParameters().length === 0;
  }

  /** The instance type of a class, given its declaration or any use of its name. */
  instanceOf({ file, node }: Located): Type | undefined {
    const type = this.typeOf(file.at(node.type === "ClassDeclaration" ? (node.id ?? node) : unwrap(node)));
    return type?.getConstructSignatures()[0]?.getReturnType() ?? type;
  }

  /** The number of type parameters of the class that an expression names. */
  typeParameterCountOf(at: Located): number {
    return this.typeOf(at)?.getConstructSignatures()[0]?.getTypeParameters().length ?? 0;
  }

  /** Whether a name that is used as a type is also a value, as a class is. */
  isValue({ file, node }: Located): boolean {
    const { checker, ts } = this.#types;
    const symbol = checker.getSymbolAtPosition(file.source.path, node.end! - 1);
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return !!target && !!(target.flags & ts.SymbolFlags.Value);
  }

  /** Whether a package's class needs no arguments, and its package has nothing to do with `library`. */
  isPlainClass(name: Located, library: string): boolean {
    const type = this.typeOf(name);
    const path = type?.getSymbol()?.declarations[0]?.path;
    const root = path && this.#types.packages.of(path)?.root;
    const takesNothing = type?.getConstructSignatures().some((each) => each.getParameters().length === 0);
    return !!root && !!takesNothing && !readFileSync(`${root}/package.json`, "utf8").includes(`"${library}"`);
  }

  has(type: Type | undefined, property: string): boolean {
    return !!type && this.#types.propertiesOf(this.#types.withoutNull(type)).has(property);
  }

  resultOfMethod(type: Type | undefined, name: string): Type | undefined {
    return type && this.#types.propertyOf(type, name).type?.getCallSignatures()[0]?.getReturnType();
  }

  isPromise(type: Type | undefined): boolean {
    return !!type && this.#types.alternativesOf(type).some((part) => this.has(part, "then"));
  }

  awaited(type: Type | undefined): Type | undefined {
    return type && this.#types.awaited(type);
  }

  isUnknown(type: Type | undefined): boolean {
    return !type || this.#types.isUnknown(type);
  }

  /** Whether a type has `Symbol.dispose` or `Symbol.asyncDispose`. */
  isDisposable(type: Type | undefined): boolean {
    return !!type && this.#types.isDisposable(this.#types.withoutNull(type));
  }

  fits(given: Type | undefined, wanted: Type | undefined): boolean {
    return !given || !wanted || this.#types.isAssignable(given, wanted);
  }

  /** For each name, the path of the file that declares it. */
  declaringFilesOf(names: readonly Located[]): (string | undefined)[] {
    const { checker } = this.#types;
    return this.#types
      .all(names.map(({ file, node }) => checker.getSymbolAtPosition.gen(file.source.path, node.start!)))
      .map((symbol) => symbol?.declarations[0]?.path);
  }
}
