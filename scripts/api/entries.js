import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as t from "@babel/types";
import { ROOT } from "../shell.js";
import { declarationFileOf, docOf, exportsOf, lookUp, nameOf, textOf } from "./declarations.js";
import { tagsNamed } from "./jsdoc.js";

/**
 * @typedef {import("./declarations.js").Declaration} Declaration
 * @typedef {{ name: string, signature: string, doc: import("./jsdoc.js").Doc }} Documented
 * @typedef {Documented & { node: t.Node, isOption: boolean }} Member
 * @typedef {Documented & { exportedAs: string, isInterface: boolean, members: Member[] }} Export
 * @typedef {{ specifier: string, exports: Export[] }} Entry
 */

/** Only generated code imports these. */
const FOR_GENERATED_CODE = new Set(["./runtime", "./compiled", "./internal"]);

/**
 * The public API: each entry point of package.json that exports something to users.
 * @returns {Entry[]}
 */
export function readEntries() {
  /** @type {{ exports: Record<string, string | { import: string }> }} */
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  return Object.entries(manifest.exports).flatMap(([path, target]) => {
    if (typeof target === "string" || FOR_GENERATED_CODE.has(path)) return [];
    const exports = [...exportsOf(declarationFileOf(join(ROOT, target.import)))]
      .map(([name, declarations]) => describe(name, declarations))
      .toSorted(
        (a, b) => Number(a.isInterface) - Number(b.isInterface) || a.name.localeCompare(b.name, "en"),
      );
    return exports.length > 0 ? [{ specifier: `reactor-di${path.slice(1)}`, exports }] : [];
  });
}

/**
 * @param {string} exportedAs
 * @param {Declaration[]} declarations
 * @returns {Export}
 */
function describe(exportedAs, declarations) {
  const declaration = declarations.find(({ doc }) => doc.summary) ?? declarations[0];
  if (!declaration) throw new Error(`The declaration of the export ${exportedAs} was not found.`);
  const { file, node, doc } = declaration;
  const declaredAs = nameOf(node) ?? exportedAs;
  const name = exportedAs === "default" ? declaredAs : exportedAs;
  // The type of a constant is a private name, which tells a reader nothing. An interface is shown by its members.
  const hasSignature = t.isTSDeclareFunction(node) || t.isTSTypeAliasDeclaration(node);
  const signature = hasSignature ? oneLine(textOf(file, node)).replace(/^declare /, "") : "";
  const members = membersOf(declaration, new Set());
  return { name, exportedAs, signature, doc, isInterface: t.isTSInterfaceDeclaration(node), members };
}

/**
 * The documented members of a declaration, and the options and methods of the types that it names.
 * @param {Declaration} declaration
 * @param {Set<t.Node>} visited
 * @returns {Member[]}
 */
function membersOf({ file, node: root }, visited) {
  if (visited.has(root)) return [];
  const isExport = visited.size === 0;
  visited.add(root);
  const isOption = !!nameOf(root)?.endsWith("Options");

  /**
   * @param {t.Node} node
   * @returns {Member[]}
   */
  function visit(node) {
    const inner = childrenOf(node).flatMap(visit);
    if (t.isTSPropertySignature(node) || t.isTSMethodSignature(node)) {
      const doc = docOf(node);
      const isShown = isOption || tagsNamed(doc, "example").length > 0 || (isExport && doc.summary);
      const signature = oneLine(textOf(file, node)).replace(/^readonly /, "");
      return isShown ? [{ name: textOf(file, node.key), signature, doc, node, isOption }, ...inner] : inner;
    }
    if (!t.isTSTypeReference(node) && !t.isTSExpressionWithTypeArguments(node)) return inner;
    const name = textOf(file, t.isTSTypeReference(node) ? node.typeName : node.expression);
    if (name === "Omit") return inner.filter((member) => !textOf(file, node).includes(`"${member.name}"`));
    return [...inner, ...lookUp(file, name).flatMap((named) => membersOf(named, visited))];
  }
  return visit(root);
}

/**
 * @param {t.Node} node
 * @returns {t.Node[]}
 */
function childrenOf(node) {
  return (t.VISITOR_KEYS[node.type] ?? []).flatMap((key) => Reflect.get(node, key) ?? []);
}

/** @param {string} code */
function oneLine(code) {
  return code.replaceAll(/\s+/g, " ").replace(/;$/, "");
}
