import type { Signature, Symbol, Type } from "typescript/sync";
import type { Member as MemberModel, Target } from "../../babel-plugin/src/model.js";
import { once, remember } from "../maps.js";
import type { Program } from "../project/program.js";
import type { Types } from "../project/types.js";
import type { Classes, ClassInfo } from "./classes.js";
import type { DeclaredTypes } from "./declared-types.js";
import type { Links } from "./links.js";
import { implementationIn, type Member } from "./members.js";

type Verdict =
  | { readonly kind: "class"; readonly classInfo: ClassInfo }
  /** A class that is known only by its type, and that has no wiring. */
  | { readonly kind: "plain"; readonly isAbstract: boolean; readonly needsArguments: boolean }
  /** A class whose wiring, if it has any, cannot be read. */
  | { readonly kind: "opaque"; readonly isAbstract: boolean }
  | { readonly kind: "unresolved"; readonly specifier: string }
  /** The import has no such class at run time. */
  | { readonly kind: "type"; readonly name: string };

/** The class that a provider builds, once its import has been followed. */
export type ProvidedClass = Verdict & { type(): Type | undefined };

const OPAQUE: Verdict = { kind: "opaque", isAbstract: false };
const PLAIN: Verdict = { kind: "plain", isAbstract: false, needsArguments: false };

export class ProvidedClasses {
  readonly #program: Program;
  readonly #types: Types;
  readonly #classes: Classes;
  readonly #declared: DeclaredTypes;
  readonly #links: Links;
  readonly #known = new Map<MemberModel, ProvidedClass>();

  constructor(program: Program, classes: Classes, declared: DeclaredTypes, links: Links) {
    this.#program = program;
    this.#types = program.types;
    this.#classes = classes;
    this.#declared = declared;
    this.#links = links;
  }

  of(provider: Member): ProvidedClass {
    return remember(this.#known, provider.model!, () => {
      const type = once(() => this.#typeOf(provider));
      return { type, ...this.#judge(provider, provider.annotation?.target, type) };
    });
  }

  #typeOf(provider: Member): Type | undefined {
    const types = this.#types;
    const implementation = provider.list === undefined ? implementationIn(provider) : provider.key;
    const written = implementation
      ? types.one(types.at(provider.declaringClass.source, implementation))
      : this.#declared.written(provider);
    return written && !written.isErrorType() ? types.withoutNull(written) : undefined;
  }

  #judge(provider: Member, target: Target | undefined, type: ProvidedClass["type"]): Verdict {
    const { source } = provider.declaringClass;
    const compiled = this.#program.built.get(provider.model!);
    if (typeof compiled === "object")
      return { kind: "class", classInfo: this.#classes.infoOf(compiled.model) };
    if (!target || target.kind === "list" || (target.kind === "typeOnly" && compiled))
      return compiled === "plain" ? PLAIN : OPAQUE;
    if (target.kind === "local" && target.index !== undefined)
      return { kind: "class", classInfo: this.#classes.infoOf(source.model.classes[target.index]!) };
    if (target.kind !== "imported") {
      const classInfo = this.#types.one(this.#classes.find(type()));
      if (classInfo) return { kind: "class", classInfo };
      const global =
        target.kind === "local" && target.path[0] === "globalThis" ? target.path.slice(1) : undefined;
      return global ? this.#ofGlobal(global) : OPAQUE;
    }
    const { specifier } = target.source;
    const link = this.#links.ofImport(source, specifier, target.path);
    if (link?.declaration && !link.isErased)
      return { kind: "class", classInfo: this.#classes.infoOf(link.declaration.model) };
    const offset = source.usage.specifiers.get(specifier)!.start!;
    const module = this.#types.checker.getSymbolAtPosition(source.path, offset);
    return module ? this.#ofExport(module, target.path, type()) : { kind: "unresolved", specifier };
  }

  #ofGlobal([name, ...rest]: readonly string[]): Verdict {
    const { checker, ts } = this.#types;
    const symbol = checker.resolveName(name!, ts.SymbolFlags.Value);
    const value = symbol && valueIn(symbol, rest, this.#types);
    const signatures = typeof value === "object" ? value.getConstructSignatures() : [];
    return signatures.length > 0 ? this.#ofSignatures(value as Type, signatures) : OPAQUE;
  }

  #ofExport(module: Symbol, path: readonly string[], type: Type | undefined): Verdict {
    const types = this.#types;
    const value = exportedValueOf(module, path, types);
    if (!value || (value !== "absent" && types.isUnknown(value))) return OPAQUE;
    if (value !== "absent") {
      const classInfo = types.isConstructor(value) ? types.one(this.#classes.find(value)) : undefined;
      if (classInfo) return { kind: "class", classInfo };
      const signatures = value.getConstructSignatures();
      if (signatures.length > 0) return this.#ofSignatures(value, signatures);
      // A plain function may be a constructor.
      if (value.getCallSignatures().length > 0) return OPAQUE;
    }
    // If the name is not a type either, `tsc` reports it.
    if (!type) return OPAQUE;
    const isDefault = path.length === 0 || path.at(-1) === "default";
    return { kind: "type", name: isDefault ? types.print(type) : path.at(-1)! };
  }

  #ofSignatures(value: Type, signatures: readonly Signature[]): Verdict {
    const { isAbstract } = signatures[0]!;
    const files = [value.getSymbol()?.declarations[0], ...signatures.map(({ declaration }) => declaration)]
      .filter((declaration) => declaration !== undefined)
      .map(({ path }) => path);
    if (files.length === 0 || !files.every((file) => this.#program.hasNoWiring(file)))
      return { kind: "opaque", isAbstract };
    return {
      kind: "plain",
      isAbstract,
      needsArguments: signatures.every((each) => this.#needsArguments(each)),
    };
  }

  #needsArguments(signature: Signature): boolean {
    const { checker } = this.#types;
    const [first, ...others] = signature.getParameters();
    if (!first || (signature.hasRestParameter && others.length === 0)) return false;
    const node = first.valueDeclaration?.resolve(this.#types.program.getProject());
    if (!node || checker.isOptionalParameter(node as Parameters<typeof checker.isOptionalParameter>[0]))
      return false;
    // `new` with no arguments passes `undefined`.
    const type = checker.getTypeOfSymbol(first);
    return !this.#types.isNullable(type);
  }
}

/** The type of what generated code finds under an imported name. */
function exportedValueOf(module: Symbol, path: readonly string[], types: Types): Type | "absent" | undefined {
  const found = path.length > 0 ? valueIn(module, path, types) : "absent";
  const assigned = found === "absent" ? module.getExports().get("export=" as never) : undefined;
  return assigned ? valueIn(assigned, path[0] === "default" ? path.slice(1) : path, types) : found;
}

function valueIn(root: Symbol, path: readonly string[], types: Types): Type | "absent" | undefined {
  let value = types.checker.getTypeOfSymbol(root);
  for (const name of path) {
    if (types.isUnknown(value)) return undefined;
    const next = types.checker.getTypeOfPropertyOfType(value, name);
    if (!next) return "absent";
    value = next;
  }
  return value;
}
