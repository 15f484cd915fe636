import { createRequire } from "node:module";
import type * as babel from "@babel/parser";
import type * as t from "@babel/types";
import { isDeclarationFile } from "../paths.js";
import { balanceOperatorChains } from "./balance.js";

// `import` would first scan the whole of this large CommonJS file for its exports.
const { parse: parseWith } = createRequire(import.meta.url)("@babel/parser") as typeof babel;

/** Parses with error recovery, which accepts both standard and legacy decorators. Throws if Babel cannot recover. */
export function parse(path: string, text: string): t.Program {
  const plugins: babel.ParserPlugin[] = ["decorators", "decoratorAutoAccessors", "deferredImportEvaluation"];
  if (/\.[cm]?tsx?$/.test(path)) plugins.push(["typescript", { dts: isDeclarationFile(path) }]);
  if (!/\.[cm]?ts$/.test(path)) plugins.push("jsx");
  const { program } = parseWith(text, {
    sourceType: "module",
    errorRecovery: true,
    attachComment: false,
    plugins,
  });
  balanceOperatorChains(program, text);
  return program;
}
