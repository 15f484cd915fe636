import { posix } from "node:path";
import type * as t from "@babel/types";
import type { CompilerOptions } from "typescript/sync";
import { PACKAGE } from "../../../babel-plugin/src/options.js";
import { walk } from "../../../babel-plugin/src/syntax.js";
import type { Change } from "../../edit/index.js";
import { once, remember } from "../../maps.js";
import { type Codebase, type Definition, isExternal } from "../code/codebase.js";
import { isExport } from "../code/expressions.js";
import type { Facts } from "../code/facts.js";
import { contains, type Declared, type File, type Located } from "../code/file.js";
import { type NewImport, updateImports } from "./imports.js";
import { dedented, DEFAULT_STYLE, FIXED_BREAK, type Style, styleOf } from "./style.js";
import { Text } from "./text.js";

function specifiersIn({ source }: File): string[] {
  return source.program.body.flatMap((statement) => ("source" in statement && statement.source?.value) || []);
}

/** Whether loading a file does more than declare things. */
function hasEffects(file: File | undefined): boolean {
  return !!file?.source.program.body.some((statement) =>
    statement.type === "ImportDeclaration"
      ? statement.specifiers.length === 0
      : statement.type.endsWith("Statement"),
  );
}

/** The edits to all files of a project. */
export class Editors {
  readonly code: Codebase;
  readonly facts: Facts;
  readonly #editors = new Map<File, Editor>();
  readonly #newFiles = new Set<File>();

  constructor(code: Codebase, facts: Facts) {
    this.code = code;
    this.facts = facts;
  }

  of(file: File): Editor {
    return remember(this.#editors, file, () => new Editor(this, file));
  }

  /** Marks an empty file as one that is not on the disk yet. */
  create(file: File): void {
    this.#newFiles.add(file);
  }

  /** Removes each `export { name }` and `export default name` of something that is going away. */
  removeExportsOf(definition: Definition): void {
    for (const { file, node } of this.code.referencesTo(definition).filter(isExport))
      this.of(file).removeExport(file.parentOf(node)!);
  }

  /** The extension with which the project imports its own TypeScript files, as `.js`, `.ts` or nothing. */
  readonly extension = once((): string => {
    const relative = this.code.files.flatMap((file) =>
      specifiersIn(file).filter((specifier) => this.code.fileAt(file, specifier)),
    );
    const written = relative.map((specifier) => /\.[cm]?([jt])sx?$/.exec(specifier)?.[1]);
    return written.includes("t") ? ".ts" : written.includes("j") ? ".js" : "";
  });

  /** The style for a file that is too short to show its own. */
  readonly usualStyle = once((): Style =>
    this.code.files.reduceRight((style, { source }) => styleOf(source, style), DEFAULT_STYLE),
  );

  changes(): Change[] {
    return [...this.#editors].map(([file, editor]) => ({
      path: file.source.path,
      before: this.#newFiles.has(file) ? undefined : file.source.text,
      after: editor.finish(),
    }));
  }
}

/** The edits to one file. It imports what the new code names. */
export class Editor {
  readonly file: File;
  readonly text: Text;
  readonly style: Style;
  readonly facts: Facts;
  readonly options: CompilerOptions;
  readonly #all: Editors;
  readonly #names: Set<string>;
  readonly #imports = new Map<unknown, NewImport>();
  readonly #removedExports = new Map<t.ExportNamedDeclaration, Set<t.Node>>();
  readonly #exportNames = new Map<Declared, string>();
  /** Every line ends in a bare carriage return. */
  readonly #isClassicMac: boolean;

  constructor(all: Editors, file: File) {
    const { text } = file.source;
    this.#all = all;
    this.#names = new Set(file.names);
    this.#isClassicMac = text.includes("\r") && !text.includes("\n");
    this.file = file;
    this.options = all.code.options;
    this.facts = all.facts;
    this.text = new Text(this.#isClassicMac ? text.replaceAll("\r", "\n") : text);
    this.style = styleOf(file.source, all.usualStyle());
  }

  /** Takes the first of some names that the file does not use, or else the last one with a number. */
  freeName(...wanted: readonly string[]): string {
    let name = wanted.find((each) => !this.#names.has(each));
    for (let n = 2; name === undefined; n++)
      if (!this.#names.has(`${wanted.at(-1)}${n}`)) name = `${wanted.at(-1)}${n}`;
    this.#names.add(name);
    return name;
  }

  /** The name of one of our own exports in this file. */
  ours(name: string, specifier = PACKAGE): string {
    return this.import(this.#all.code.external(specifier, name), /^(Lookup|Make|Transient)$/.test(name));
  }

  /** The name of a definition in this file. `preferred` is for a default export, which has none of its own. */
  import(definition: Definition, isType: boolean, preferred = definition.name): string {
    if (!isExternal(definition) && definition.file === this.file) return definition.name;
    const existing = this.#existingImports().get(definition);
    if (existing && (isType || !existing.isTypeOnly)) return existing.local;
    if (isExternal(definition))
      return this.#add(definition, definition.specifier, definition.name, preferred, isType);
    const name = this.#all.of(definition.file).#exportNameOf(definition);
    return this.#add(definition, this.#specifierOf(definition.file), name, preferred, isType);
  }

  /** The name in this file of something that the migration adds to a file, and exports. */
  importNew(from: File, name: string, isType = false): string {
    return from === this.file
      ? name
      : this.#add(`${from.source.path} ${name}`, this.#specifierOf(from), name, name, isType);
  }

  /** Makes sure that another file runs before this one. */
  importToRun(from: File): void {
    this.#imports.set(from, {
      specifier: this.#specifierOf(from),
      name: "",
      local: undefined,
      isType: false,
    });
  }

  /**
   * The text of some code from any file, as it must read in this one, and as if its first line had no indentation.
   * `replacements` has new text for some nodes in it.
   */
  copy({ file, node }: Located, replacements: ReadonlyMap<t.Node, string> = new Map()): string {
    const origin = this.#all.of(file).text;
    const edits = [...replacements].filter(([part]) => contains(node, part));
    const isReplaced = (part: t.Node): boolean => edits.some(([outer]) => contains(outer, part));
    for (const reference of file === this.file ? [] : file.referencesIn(node)) {
      const name = isReplaced(reference) ? undefined : this.#importFor(file, reference);
      const parent = file.parentOf(reference)!;
      const key = parent.type === "ObjectProperty" && parent.shorthand ? `${reference.name}: ` : "";
      if (name !== undefined && name !== reference.name) edits.push([reference, key + name]);
    }
    walk(node, (part) => {
      if ((part.type !== "TemplateElement" && part.type !== "StringLiteral") || isReplaced(part)) return;
      const text = origin.original.slice(part.start!, part.end!);
      if (text.includes("\n")) edits.push([part, text.replaceAll(/\r?\n/g, FIXED_BREAK)]);
    });
    const copy = new Text(origin.original.slice(node.start!, node.end!));
    for (const [{ start, end }, text] of edits)
      copy.replace({ start: start! - node.start!, end: end! - node.start! }, text);
    return dedented(copy.toString(), origin.indentAt(node.start!));
  }

  /** Under `isolatedModules`, a type in a signature that has decorator metadata must be imported with `type`. */
  allowInDecoratedSignature({ file, node }: Located): void {
    const { facts } = this;
    const { emitDecoratorMetadata, isolatedModules } = this.options;
    if (!emitDecoratorMetadata || !isolatedModules || node.type !== "TSTypeReference") return;
    const definition = this.#all.code.definitionOf(file.at(node.typeName));
    const existing = definition && this.#existingImports().get(definition);
    if (!existing || existing.isTypeOnly || facts.isValue(file.at(node.typeName))) return;
    existing.isTypeOnly = true;
    const specifier = this.file.source.program.body
      .flatMap((statement) => (statement.type === "ImportDeclaration" ? statement.specifiers : []))
      .find(({ local }) => local.name === existing.local)!;
    this.text.insert(specifier.start!, "type ");
  }

  /** Removes an export specifier, or an `export default` statement. */
  removeExport(node: t.Node): void {
    if (node.type !== "ExportSpecifier") return this.text.removeStatement(node);
    remember(this.#removedExports, this.file.parentOf(node) as t.ExportNamedDeclaration, () => new Set()).add(
      node,
    );
  }

  finish(): string {
    for (const [statement, removed] of this.#removedExports) {
      if (removed.size === statement.specifiers.length) this.text.removeStatement(statement);
      else this.text.removeItems(statement.specifiers, removed);
    }
    const edited = this.text.toString().replaceAll(FIXED_BREAK, "\n");
    if (edited === this.text.original && this.#imports.size === 0) return this.file.source.text;
    const text = updateImports(this.file, edited, [...this.#imports.values()], this.style, (specifier) =>
      hasEffects(this.#all.code.fileAt(this.file, specifier)),
    );
    // A statement that went from either end of the file leaves no blank space there.
    const { original } = this.text;
    const body = /\S$/.test(original.slice(-1)) ? text.trimEnd() : text;
    const trimmed = /^\s/.test(original) ? body : body.trimStart();
    return this.#isClassicMac ? trimmed.replaceAll("\n", "\r") : trimmed;
  }

  #importFor(from: File, reference: t.Identifier | t.JSXIdentifier): string | undefined {
    const { code } = this.#all;
    const isType = /^TS(TypeReference|QualifiedName|TypeQuery)$/.test(from.parentOf(reference)!.type);
    const definition = code.definitionOf(from.at(reference));
    if (definition && !isExternal(definition) && !definition.isTopLevel) return undefined;
    if (definition) return this.import(definition, isType, reference.name);
    const imported = from.source.bindings.imports.get(reference.name);
    const namespace = imported && code.fileAt(from, imported.specifier);
    return (
      namespace && this.#add(namespace.source, this.#specifierOf(namespace), "*", reference.name, isType)
    );
  }

  #add(key: unknown, specifier: string, name: string, preferred: string, isType: boolean): string {
    const added = remember(this.#imports, key, () => {
      const alias = `di${preferred[0]!.toUpperCase()}${preferred.slice(1)}`;
      const local = specifier.startsWith(PACKAGE)
        ? this.freeName(preferred, alias)
        : this.freeName(preferred);
      return { specifier, name, local, isType };
    });
    added.isType &&= isType;
    return added.local!;
  }

  readonly #existingImports = once(() => {
    const entries = [...this.file.source.bindings.imports].map(([local, imported]) => {
      const definition = this.#all.code.definitionOfImport(this.file, imported);
      const entry = { local, isTypeOnly: imported.isTypeOnly };
      return [definition, entry] as const;
    });
    return new Map(entries);
  });

  readonly #existingSpecifiers = once(() => {
    const specifiers = specifiersIn(this.file);
    return new Map(specifiers.map((specifier) => [this.#all.code.fileAt(this.file, specifier), specifier]));
  });

  #specifierOf(target: File): string {
    const existing = this.#existingSpecifiers().get(target);
    if (existing !== undefined) return existing;
    const extension = this.#all.extension();
    const path = posix.relative(posix.dirname(this.file.source.path), target.source.path);
    const written = extension === ".ts" ? path : path.replace(/\.([cm]?)[jt]sx?$/, extension && ".$1js");
    return written.startsWith("../") ? written : `./${written}`;
  }

  readonly #existingExports = once(() => {
    const exports = [...this.file.source.bindings.exports];
    return new Map(exports.flatMap(([name, each]) => ("local" in each ? [[each.local, name]] : [])));
  });

  /** Exports the declaration, if the file does not do so yet. */
  #exportNameOf(declared: Declared): string {
    return (
      this.#existingExports().get(declared.name) ??
      remember(this.#exportNames, declared, () => {
        const statement = this.file.topStatementOf(declared.node);
        const isDecorated = statement.type === "ClassDeclaration" && statement.decorators?.at(-1);
        const start = isDecorated
          ? isDecorated.end! + this.text.matchAt(isDecorated.end!, /\s*/y).length
          : statement.start!;
        const isShared = statement.type === "VariableDeclaration" && statement.declarations.length > 1;
        if (isShared) this.text.insert(statement.end!, `\nexport { ${declared.name} }${this.style.end}`);
        else this.text.insert(start, "export ");
        return declared.name;
      })
    );
  }
}
