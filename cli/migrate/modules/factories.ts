import type * as t from "@babel/types";
import { pathOf, typeOf } from "../../../babel-plugin/src/syntax.js";
import type { File } from "../code/file.js";
import { dedented, indented } from "../editing/style.js";
import type { Provider, Recipe } from "../model.js";
import { inlineFunctionOf } from "../recipes.js";
import type { Surroundings } from "./members.js";

type Factory = Recipe & { kind: "factory" };

/** The statements of the getter that does what a factory did. */
export function factoryBodyOf(module: Surroundings, provider: Provider, factory: Factory): string {
  const { editor } = module;
  const { end, indent } = editor.style;
  const { file } = factory.code;
  const inline = inlineFunctionOf(factory.code);
  const args = factory.args.map((arg) => `${module.isAwaited(arg) ? "await " : ""}${module.read(arg)}`);
  const waits = module.prerequisitesOf(provider).map((promise) => `await ${promise}${end}`);
  const statements = inline
    ? inlined(module, factory, inline, args)
    : `return ${calleeOf(module, factory)}(${args.join(", ")})${end}`;
  const body = [...waits, statements].join("\n");
  // A getter cannot be `async` itself.
  if (!inline?.async && waits.length === 0 && !factory.args.some(module.isAwaited)) return body;
  const returnType = inline?.async ? typeOf(inline.returnType) : undefined;
  return `return (async ()${returnType ? `: ${editor.copy(file.at(returnType))}` : ""} => {\n${indented(body, indent)}\n})()${end}`;
}

function calleeOf({ editor }: Surroundings, { code }: Factory): string {
  return pathOf(code.node) && !code.node.type.startsWith("TS") ? editor.copy(code) : `(${editor.copy(code)})`;
}

/** The body of a function, after a variable for each of its parameters. */
function inlined(
  module: Surroundings,
  factory: Factory,
  { params, body }: t.Function,
  args: readonly string[],
): string {
  const { editor } = module;
  const { end, indent } = editor.style;
  const { file } = factory.code;
  const replacements = new Map(factory.calls.map((call) => [call.at.node, module.read(call)]));
  const variables = args.flatMap((arg, index) => {
    const param = params[index];
    if (params.slice(0, index).some(({ type }) => type === "RestElement")) return [];
    if (!param || isUnused(file, param, body))
      return `void ${arg.startsWith("await") ? `(${arg})` : arg}${end}`;
    const keyword = isReassigned(file, param, body) ? "let" : "const";
    const pattern = editor.copy(file.at(param.type === "AssignmentPattern" ? param.left : param));
    if (param.type === "RestElement")
      return `${keyword} ${pattern.slice(3)} = [${args.slice(index).join(", ")}]${end}`;
    const fallback = param.type === "AssignmentPattern" ? ` ?? (${editor.copy(file.at(param.right))})` : "";
    const isOptional = "optional" in param && param.optional;
    return `${keyword} ${isOptional ? (param as t.Identifier).name : pattern} = ${arg}${fallback}${end}`;
  });
  const text = editor.copy(file.at(body), replacements);
  if (body.type !== "BlockStatement") return [...variables, `return ${text}${end}`].join("\n");
  const inner = text.slice(1, -1);
  return [...variables, dedented(inner, /\n([ \t]*)\S/.exec(inner)?.[1] ?? indent).trim()].join("\n");
}

function usesOf(file: File, param: t.Node, body: t.Node): t.Node[] {
  return file
    .referencesIn(body)
    .filter((reference) => file.lookUp(reference.name, reference)?.node === param);
}

const isUnused = (file: File, param: t.Node, body: t.Node): boolean =>
  param.type === "Identifier" && usesOf(file, param, body).length === 0;

function isReassigned(file: File, param: t.Node, body: t.Node): boolean {
  return usesOf(file, param, body).some((use) => {
    const parent = file.parentOf(use)!;
    return (
      parent.type === "UpdateExpression" || (parent.type === "AssignmentExpression" && parent.left === use)
    );
  });
}
