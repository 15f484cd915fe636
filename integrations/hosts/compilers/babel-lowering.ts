import type * as Babel from "@babel/core";
import { walk } from "../../../babel-plugin/src/syntax.js";
import { ReactorDiError } from "../../../runtime/error.js";
import { isTypeScript } from "../files.js";
import { locate } from "../packages.cjs";
import type { Lowering } from "./compiler.js";

/** Babel lowers each syntax with a package of its own, so a file asks only for those that it needs. */
export function loweringOptions(
  tree: Babel.ParseResult,
  filename: string,
  lowering: Lowering,
  major: number,
): Babel.TransformOptions {
  const missing: string[] = [];
  const plugins: Babel.PluginItem[] = [];
  const use = (name: string, options: object = {}): void => {
    const path = locate(`@babel/plugin-${name}`);
    if (path === undefined) missing.push(`@babel/plugin-${name}@${major}`);
    else plugins.push([path, options]);
  };
  const syntax = syntaxIn(tree);
  const hasLegacyDecorators = syntax.has("decorators") && lowering.experimentalDecorators;
  const hasStandardDecorators = syntax.has("decorators") && !lowering.experimentalDecorators;
  const hasTypes = isTypeScript(filename);

  if (hasTypes) {
    use("transform-typescript", {
      onlyRemoveTypeImports: lowering.verbatimModuleSyntax,
      // Without this option Babel 7 also deletes fields that its own standard decorators need.
      ...(major === 7 && { allowDeclareFields: lowering.useDefineForClassFields || hasStandardDecorators }),
      ...(lowering.jsx.runtime === "classic" && {
        jsxPragma: lowering.jsx.pragma,
        jsxPragmaFrag: lowering.jsx.pragmaFrag,
      }),
    });
  }
  if (syntax.has("decorators"))
    use("proposal-decorators", { version: hasLegacyDecorators ? "legacy" : "2023-11" });
  if (hasLegacyDecorators) use("transform-class-properties");
  if (hasLegacyDecorators && syntax.has("private methods")) use("transform-private-methods");
  if (hasLegacyDecorators && syntax.has("static blocks")) use("transform-class-static-block");
  // Node 24 runs `using` itself, so plain JavaScript needs no package for it there.
  if (syntax.has("using") && (hasTypes || Number.parseInt(process.versions.node) < 24))
    use("transform-explicit-resource-management");
  if (syntax.has("jsx")) use("transform-react-jsx", lowering.jsx);
  if (lowering.format === "commonjs") use("transform-modules-commonjs");

  if (missing.length > 0) {
    throw new ReactorDiError(
      "NO_COMPILER",
      `Babel needs more packages to make JavaScript of ${filename}. Run "npm install --save-dev ${missing.join(" ")}", or use @swc/core, which needs none.`,
    );
  }
  return {
    plugins,
    assumptions: { setPublicClassFields: hasLegacyDecorators && !lowering.useDefineForClassFields },
    caller: { name: "reactor-di", supportsDynamicImport: true },
  };
}

type Syntax = "decorators" | "jsx" | "private methods" | "static blocks" | "using";

function syntaxIn(tree: Babel.ParseResult): Set<Syntax> {
  const found = new Set<Syntax>();
  walk(tree.program, (node) => {
    if (node.type === "Decorator" || node.type === "ClassAccessorProperty") found.add("decorators");
    else if (node.type === "JSXElement" || node.type === "JSXFragment") found.add("jsx");
    else if (node.type === "ClassPrivateMethod") found.add("private methods");
    else if (node.type === "StaticBlock") found.add("static blocks");
    else if (node.type === "VariableDeclaration" && node.kind.endsWith("using")) found.add("using");
  });
  return found;
}
