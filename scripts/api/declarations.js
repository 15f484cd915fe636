import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "@babel/parser";
import * as t from "@babel/types";
import { parseJsDoc } from "./jsdoc.js";

// Follows names through the declaration files of the build, which are what an editor reads.

/**
 * @typedef {{ path: string, text: string, body: t.Statement[] }} File
 * @typedef {{ file: File, node: t.Node, doc: import("./jsdoc.js").Doc }} Declaration
 */

/** @type {Map<string, File>} */
const files = new Map();

/**
 * @param {string} script The path of a built `.js` file.
 * @returns {File}
 */
export function declarationFileOf(script) {
  const path = script.replace(/js$/, "d.ts");
  let file = files.get(path);
  if (!file) {
    const text = readFileSync(path, "utf8");
    const { program } = parse(text, { sourceType: "module", plugins: [["typescript", { dts: true }]] });
    files.set(path, (file = { path, text, body: program.body }));
  }
  return file;
}

/**
 * What a file exports, by name. A name that is both a value and a type has two declarations.
 * @param {File} file
 * @returns {Map<string, Declaration[]>}
 */
export function exportsOf(file) {
  /** @type {Map<string, Declaration[]>} */
  const found = new Map();
  for (const statement of file.body) {
    if (t.isExportAllDeclaration(statement)) throw new Error(`${file.path} must list its exports by name.`);
    if (t.isExportDefaultDeclaration(statement)) {
      const { declaration } = statement;
      const inPlace = [{ file, node: declaration, doc: docOf(statement) }];
      found.set("default", t.isIdentifier(declaration) ? lookUp(file, declaration.name) : inPlace);
    }
    if (!t.isExportNamedDeclaration(statement)) continue;
    const name = nameOf(statement.declaration);
    if (name) found.set(name, lookUp(file, name));
    for (const specifier of statement.specifiers) {
      if (!t.isExportSpecifier(specifier)) continue;
      const local = textOf(file, specifier.local);
      const declarations = statement.source
        ? importFrom(file, statement.source.value, local)
        : lookUp(file, local);
      found.set(textOf(file, specifier.exported), declarations);
    }
  }
  return found;
}

/**
 * The declarations that a name stands for in a file. There are none for a global, or for another package's export.
 * @param {File} file
 * @param {string} name
 * @returns {Declaration[]}
 */
export function lookUp(file, name) {
  return file.body.flatMap((statement) => {
    if (t.isImportDeclaration(statement)) {
      const specifier = statement.specifiers.find(({ local }) => local.name === name);
      if (!t.isImportSpecifier(specifier)) return [];
      return importFrom(file, statement.source.value, textOf(file, specifier.imported));
    }
    const node = t.isExportNamedDeclaration(statement) ? statement.declaration : statement;
    return node && nameOf(node) === name ? [{ file, node, doc: docOf(statement) }] : [];
  });
}

/**
 * @param {File} file
 * @param {string} source
 * @param {string} name
 * @returns {Declaration[]}
 */
function importFrom(file, source, name) {
  if (!source.startsWith(".")) return [];
  return exportsOf(declarationFileOf(join(dirname(file.path), source))).get(name) ?? [];
}

/**
 * @param {t.Node | null | undefined} node
 * @returns {string | undefined}
 */
export function nameOf(node) {
  const named = t.isVariableDeclaration(node) ? node.declarations[0] : node;
  return named && "id" in named && t.isIdentifier(named.id) ? named.id.name : undefined;
}

/** @param {t.Node} node */
export function docOf(node) {
  return parseJsDoc(node.leadingComments?.findLast(({ value }) => value.startsWith("*"))?.value ?? "");
}

/**
 * @param {File} file
 * @param {t.Node} node
 */
export function textOf(file, node) {
  return file.text.slice(node.start ?? 0, node.end ?? 0);
}
