import { isDeepStrictEqual } from "node:util";
import babelCore from "@babel/core";
import { parse } from "@babel/parser";
import { expect } from "chai";

/** Positions, comments and how a literal was spelled. Nothing else may differ. */
const FORMATTING = new Set([
  "start",
  "end",
  "loc",
  "range",
  "extra",
  "comments",
  "leadingComments",
  "innerComments",
  "trailingComments",
]);

function parseFile(code, filename, { decorators } = {}) {
  const plugins = [
    "typescript",
    decorators === "legacy" ? "decorators-legacy" : "decorators",
    "decoratorAutoAccessors",
  ];
  if (filename.endsWith("x")) plugins.push("jsx");
  const { program } = parse(code, { sourceType: "module", plugins });
  return JSON.parse(JSON.stringify(program, (key, value) => (FORMATTING.has(key) ? undefined : value)));
}

/** Asserts that two TypeScript files have the same syntax tree. */
export function expectSameTree(actual, expected, filename, needs) {
  const trees = [actual, expected].map((code) => parseFile(code, filename, needs));
  if (isDeepStrictEqual(...trees)) return;
  // Printed alike, they make a diff that can be read.
  const print = (tree) =>
    babelCore.transformFromAstSync(tree, "", { configFile: false, babelrc: false }).code;
  expect(print(trees[0]), filename).to.equal(print(trees[1]));
  expect(trees[0], filename).to.deep.equal(trees[1]);
}
