import { parse } from "@babel/parser";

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

/** The syntax tree of a TypeScript file, as plain data. */
export function treeOf(code, filename, { decorators } = {}) {
  const plugins = [
    "typescript",
    decorators === "legacy" ? "decorators-legacy" : "decorators",
    "decoratorAutoAccessors",
  ];
  if (filename.endsWith("x")) plugins.push("jsx");
  const { program } = parse(code, { sourceType: "module", plugins });
  return JSON.parse(JSON.stringify(program, (key, value) => (FORMATTING.has(key) ? undefined : value)));
}
