import type * as t from "@babel/types";
import { pathOf, placeOf, targetsOf, unwrap, walk } from "../../../babel-plugin/src/syntax.js";
import { ReactorDiError } from "../../../runtime/error.js";
import type { Input } from "../compilers/compiler.js";
import { isInstalled, isSource } from "../files.js";
import { type Import, importsOf } from "./imports.js";
import { isDecoratorName, isOurDecorator } from "./re-exports.js";

/** The helpers with which tsc, esbuild, Oxc, SWC and Babel apply a list of decorators. */
const DECORATOR_HELPER = /_(?:es|ts_)?decorat|_apply_?dec/i;

/** A place where an imported name is used as a decorator would be. */
interface Use {
  readonly node: t.Node;
  readonly imported: Import;
  /** The exported name, such as `["cached"]`. */
  readonly path: readonly string[];
}

/** The error for the first of our decorators that the plugin would leave in a file, where it fails at run time. */
export function findUncompiled(
  program: t.Program,
  { code, filename }: Input,
  importSources: readonly string[],
): Error | undefined {
  for (const use of usesIn(program, DECORATOR_HELPER.test(code))) {
    const { node, imported, path } = use;
    const isListed = importSources.includes(imported.specifier);
    // Other files are read only for the sake of real decorators. A call of `cached` is usually someone else's.
    if (!isListed && node.type !== "Decorator") continue;
    const cause = causeOf(use, filename, isListed);
    if (!cause || !isOurDecorator({ specifier: imported.specifier, path }, filename, importSources)) continue;
    const { line, column } = placeOf(node);
    const message = `reactor-di NOT_COMPILED at ${line}:${column}: @${path.at(-1)} in ${filename} cannot be compiled, because ${cause}`;
    return new ReactorDiError("NOT_COMPILED", message);
  }
  return undefined;
}

/** Why the plugin does not compile a use, and the remedy. `undefined` if it does. */
function causeOf({ node, imported }: Use, filename: string, isListed: boolean): string | undefined {
  const specifier = JSON.stringify(imported.specifier);
  if (!isSource(filename) && isInstalled(filename))
    return "its package was built without the plugin. Compile that package with the plugin before it is published.";
  if (!isSource(filename))
    return "the plugin does not read this kind of file. Move the class to a TypeScript file.";
  if (node.type !== "Decorator")
    return "it is used as a function. If another tool has compiled the decorators already, run reactor-di before that tool. Otherwise write it with an @.";
  if (imported.isRequired) return `it comes from require(${specifier}). Use an import statement instead.`;
  if (!isListed)
    return `it is imported through ${specifier}. Add ${specifier} to the option importSources, or import it from "reactor-di".`;
  return undefined;
}

/** The decorators and calls that have the name of one of ours. Array elements count too, if `inArrays` is set. */
function usesIn(program: t.Program, inArrays: boolean): Use[] {
  const imports = importsOf(program);
  const uses: Use[] = [];
  const decoratorCalls = new Set<t.Node>();
  const redeclared = new Set<Import | undefined>();
  const add = (node: t.Node, wrapped: t.Node): void => {
    const expression = unwrap(wrapped);
    // CommonJS output calls an import as `(0, di.cached)()`.
    const reference = expression.type === "SequenceExpression" ? expression.expressions.at(-1)! : expression;
    const [name = "", ...members] = pathOf(reference) ?? [];
    const imported = imports.get(name);
    const path = [...(imported?.path ?? []), ...members];
    if (imported && isDecoratorName(path.at(-1))) uses.push({ node, imported, path });
  };
  walk(program, (node) => {
    if (node.type === "Decorator") {
      const expression = unwrap(node.expression);
      decoratorCalls.add(expression);
      add(node, expression.type === "CallExpression" ? expression.callee : expression);
    } else if (node.type === "CallExpression" && !decoratorCalls.has(node)) add(node, node.callee);
    else if (node.type === "ArrayExpression" && inArrays)
      for (const element of node.elements) if (element) add(element, element);

    for (const id of patternsOf(node).flatMap(targetsOf)) {
      if (id.type === "Identifier" && imports.get(id.name)?.id !== id) redeclared.add(imports.get(id.name));
    }
  });
  // Scopes are not tracked, so a name that is declared twice may be either, and a false error is the greater harm.
  return uses.filter(({ imported }) => !redeclared.has(imported));
}

/** The names and patterns that a node declares. */
function patternsOf(node: t.Node): t.Node[] {
  if (node.type === "CatchClause") return node.param ? [node.param] : [];
  const { id, params = [] } = node as { id?: t.Node | null; params?: t.Node[] };
  return id && node.type !== "PrivateName" ? [id, ...params] : params;
}
