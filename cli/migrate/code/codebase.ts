import type * as t from "@babel/types";
import type { CompilerOptions } from "typescript/sync";
import { keyOf, pathOf, propertyOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { groupBy, once, remember } from "../../maps.js";
import type { Program } from "../../project/program.js";
import type { Imported } from "../../source/bindings.js";
import { type Declared, File, type Located } from "./file.js";

/** An export of a package. `name` is `*` for the whole of it. */
export interface External {
  readonly specifier: string;
  readonly name: string;
}

/** What a name stands for. There is one object for each, so they can be compared and used as keys. */
export type Definition = Declared | External;

export const isExternal = (value: Definition | Located): value is External => "specifier" in value;

/** The user's files in one TypeScript program, with names followed through imports and re-exports. */
export class Codebase {
  readonly program: Program;
  readonly options: CompilerOptions;
  readonly files: readonly File[];
  readonly #byKey = new Map<string, File>();
  readonly #externals = new Map<string, External>();
  readonly #exports = new Map<File, Map<string, Definition | File | undefined>>();

  constructor(program: Program) {
    this.program = program;
    this.options = program.types.program.getCompilerOptions();
    for (const [key, source] of program.sources)
      if (source.kind === "own") this.#byKey.set(key, new File(source));
    this.files = [...this.#byKey.values()];
  }

  external(specifier: string, name: string): External {
    return remember(this.#externals, `${specifier} ${name}`, () => ({ specifier, name }));
  }

  /** The file of the user's that a specifier stands for. */
  fileAt(from: File, specifier: string): File | undefined {
    const key =
      this.program.imports.targetOf(from.source, specifier) ??
      this.#bareImports().get(`${from.source.path} ${specifier}`);
    return this.#byKey.get(key ?? "");
  }

  /** Where each `import "./file"` leads. The checker has no use for those, and does not follow them. */
  readonly #bareImports = once(() => {
    const { types } = this.program;
    const imports = this.files.flatMap(({ source: { path, program } }) =>
      program.body.flatMap((each) =>
        each.type === "ImportDeclaration" && each.specifiers.length === 0
          ? { path, literal: each.source }
          : [],
      ),
    );
    const symbols = types.all(
      imports.map(({ path, literal }) => types.checker.getSymbolAtPosition.gen(path, literal.start!)),
    );
    return new Map(
      imports.map(({ path, literal }, index) => [
        `${path} ${literal.value}`,
        symbols[index]?.declarations[0]?.path,
      ]),
    );
  });

  /** The files that loading a file may load directly, in order. */
  importsOf(file: File): readonly File[] {
    return this.#importGraph().imports.get(file) ?? [];
  }

  importersOf(file: File): readonly File[] {
    return this.#importGraph().importers.get(file) ?? [];
  }

  readonly #importGraph = once(() => {
    const [imports, importers] = [new Map<File, File[]>(), new Map<File, File[]>()];
    for (const file of this.files)
      for (const statement of file.source.program.body) {
        if (!("source" in statement) || !statement.source) continue;
        const kind =
          statement.type === "ImportDeclaration"
            ? statement.importKind
            : (statement as t.ExportAllDeclaration).exportKind;
        const target = kind !== "type" && this.fileAt(file, statement.source.value);
        if (!target) continue;
        remember(imports, file, () => []).push(target);
        remember(importers, target, () => []).push(file);
      }
    return { imports, importers };
  });

  /** What `name` or `namespace.name` stands for, as a value or as a type. */
  definitionOf(at: Located): Definition | undefined {
    const found = this.#resolve(at.file, unwrap(at.node));
    return found instanceof File ? undefined : found;
  }

  /** What an import of a file stands for. */
  definitionOfImport(file: File, imported: Imported): Definition | undefined {
    const found = this.#follow(file, imported);
    return found instanceof File ? undefined : found;
  }

  defaultExportOf(file: File): Declared | undefined {
    const found = this.#exportOf(file, "default");
    return !found || found instanceof File || isExternal(found) ? undefined : found;
  }

  /** The name under which a package exports what a node refers to. */
  exportNameOf(at: Located, specifier: string): string | undefined {
    const definition = this.definitionOf(at);
    return definition && isExternal(definition) && definition.specifier === specifier
      ? definition.name
      : undefined;
  }

  /** Each place that names a definition. Imports do not count, and exports do. */
  referencesTo(definition: Definition): readonly Located[] {
    return this.#references().get(definition) ?? [];
  }

  /** Each place that names any export of a package. */
  referencesToPackage(specifier: string): Located[] {
    return [...this.#references()].flatMap(([definition, places]) =>
      definition && isExternal(definition) && definition.specifier === specifier ? places : [],
    );
  }

  /** Follows constants, properties of constant objects, enums and static fields to the code that gives the value. */
  valueOf(at: Located, seen = new Set<t.Node>()): Located | External {
    const { file } = at;
    const node = unwrap(at.node);
    if (seen.has(node)) return file.at(node);
    seen.add(node);
    const definition = this.definitionOf(at);
    if (definition && isExternal(definition)) return definition;
    if (definition) {
      const value = constantValueOf(definition);
      return value ? this.valueOf(definition.file.at(value), seen) : definition;
    }
    if (
      node.type === "CallExpression" &&
      pathOf(node.callee)?.join(".") === "Object.freeze" &&
      node.arguments[0]
    )
      return this.valueOf(file.at(node.arguments[0]), seen);
    const name = node.type === "MemberExpression" ? propertyOf(node) : undefined;
    if (node.type !== "MemberExpression" || name === undefined) return file.at(node);
    const owner = this.valueOf(file.at(node.object), seen);
    if (isExternal(owner)) return this.external(owner.specifier, `${owner.name}.${name}`);
    const value = this.#propertiesOf(owner.node).get(name);
    return value ? this.valueOf(owner.file.at(value), seen) : file.at(node);
  }

  readonly #properties = new Map<t.Node, Map<string | undefined, t.Node>>();

  #propertiesOf(node: t.Node): ReadonlyMap<string | undefined, t.Node> {
    return remember(this.#properties, node, () => new Map(propertiesOf(node)));
  }

  readonly #references = once(() => {
    const places = this.files.flatMap((file) => file.references.map((name) => this.#wholeName(file, name)));
    return groupBy(places, (place) => this.definitionOf(place));
  });

  /** `namespace.name`, if an identifier is such a namespace. */
  #wholeName(file: File, node: t.Node): Located {
    const found = this.#resolve(file, node);
    const parent = file.parentOf(node)!;
    const isNamespace = found instanceof File || (found && isExternal(found) && found.name === "*");
    return isNamespace && pathOf(parent) ? this.#wholeName(file, parent) : file.at(node);
  }

  #resolve(file: File, node: t.Node): Definition | File | undefined {
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      const statement = file.ancestorsOf(node)[1];
      if (statement?.type === "ExportNamedDeclaration" && statement.source)
        return this.#follow(file, { specifier: statement.source.value, path: [node.name] });
      return this.#resolveName(file, node.name, node);
    }
    if (node.type !== "MemberExpression" && node.type !== "TSQualifiedName") return undefined;
    const name = node.type === "MemberExpression" ? propertyOf(node) : node.right.name;
    const owner = this.#resolve(file, node.type === "MemberExpression" ? node.object : node.left);
    if (!owner || name === undefined) return undefined;
    if (owner instanceof File) return this.#exportOf(owner, name);
    return isExternal(owner) && owner.name === "*" ? this.external(owner.specifier, name) : undefined;
  }

  #resolveName(file: File, name: string, from: t.Node): Definition | File | undefined {
    const imported = file.source.bindings.imports.get(name);
    return file.lookUp(name, from) ?? (imported && this.#follow(file, imported));
  }

  #follow(
    from: File,
    { specifier, path: [name] }: Omit<Imported, "isTypeOnly">,
  ): Definition | File | undefined {
    const target = this.fileAt(from, specifier);
    if (!target) return this.external(specifier, name ?? "*");
    return name === undefined ? target : this.#exportOf(target, name);
  }

  #exportOf(file: File, name: string): Definition | File | undefined {
    const known = remember(this.#exports, file, () => new Map<string, Definition | File | undefined>());
    return remember(known, name, () => {
      // Files may re-export each other.
      known.set(name, undefined);
      const { bindings, program } = file.source;
      const exported = bindings.exports.get(name);
      if (exported && !("local" in exported)) return this.#follow(file, exported);
      if (exported?.local === "default")
        return { file, node: bindings.locals.get("default")!, name, isTopLevel: true };
      if (exported) return this.#resolveName(file, exported.local, program);
      const found = bindings.stars.flatMap(
        ({ specifier }) => this.#follow(file, { specifier, path: [name] }) ?? [],
      );
      // A package seems to export every name, so the user's own files go first.
      return found.find((each) => each instanceof File || !isExternal(each)) ?? found[0];
    });
  }
}

/** The initializer of a `const`, or the expression of `export default`. */
function constantValueOf({ file, node }: Declared): t.Node | undefined {
  const parent = file.parentOf(node);
  if (parent?.type === "ExportDefaultDeclaration" && !node.type.endsWith("Declaration")) return node;
  const isConstant = parent?.type === "VariableDeclaration" && parent.kind === "const";
  return isConstant && node.type === "VariableDeclarator" ? (node.init ?? undefined) : undefined;
}

function propertiesOf(node: t.Node): [string | undefined, t.Node][] {
  switch (node.type) {
    case "ObjectExpression":
      return node.properties.flatMap((each) =>
        each.type === "ObjectProperty" ? [[keyOf(each), each.value]] : [],
      );
    case "TSEnumDeclaration":
      return node.members.map((each) => [keyOf({ key: each.id }), each.initializer ?? each]);
    case "ClassDeclaration":
      return node.body.body.flatMap((each) =>
        each.type === "ClassProperty" && each.static && each.value ? [[keyOf(each), each.value]] : [],
      );
    default:
      return [];
  }
}

/** The files that can be reached from some, those included. Each comes after all that it leads to. */
export function reachedFrom(starts: Iterable<File>, next: (file: File) => readonly File[]): Set<File> {
  const [seen, finished] = [new Set<File>(), new Set<File>()];
  // A stack of its own, because a chain of imports can be longer than the call stack.
  const stack = [...starts].toReversed().map((file) => ({ file, isFinished: false }));
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { file, isFinished } = step;
    if (isFinished) finished.add(file);
    if (seen.has(file)) continue;
    seen.add(file);
    stack.push({ file, isFinished: true });
    for (const each of next(file).toReversed()) stack.push({ file: each, isFinished: false });
  }
  return finished;
}
