import type * as t from "@babel/types";
import { keyOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import type { Codebase } from "../code/codebase.js";
import { callOf, declarationOf, isExport, methodCallOn, methodOf } from "../code/expressions.js";
import { contains, type Declared, isFunction, type Located } from "../code/file.js";
import type { Context } from "../context.js";
import { statementsOf } from "./blocks.js";
import type { Call, ContainerLibrary } from "./library.js";

/** The order of the functions that InversifyJS 6 gives the callback of a `ContainerModule`. */
const MODULE_FUNCTIONS = [
  "bind",
  "unbind",
  "isBound",
  "rebind",
  "unbindAsync",
  "onActivation",
  "onDeactivation",
];

/** Each `new X(…)` of one of the library's classes. */
export function creationsOf(
  code: Codebase,
  library: ContainerLibrary,
  name: string,
): Located<t.NewExpression>[] {
  return code.referencesTo(code.external(library.package, name)).flatMap(({ file, node }) => {
    const parent = file.parentOf(node);
    return parent?.type === "NewExpression" && parent.callee === node ? file.at(parent) : [];
  });
}

/** Every call of a method of any container. The checker tells them from other methods of the same names. */
export function methodCallsOf({ code, facts }: Context, library: ContainerLibrary): Call[] {
  const candidates = code.files.flatMap((file) =>
    file.calls.flatMap((node): Call[] => {
      const method = methodOf(node);
      const action =
        method !== undefined && Object.hasOwn(library.actions, method) && library.actions[method];
      // A binding has methods of these names too, which take only a handler.
      const isOfBinding = /^on(A|Dea)ctivation$/.test(method ?? "") && node.arguments.length === 1;
      return action && !isOfBinding ? [{ file, node, method, action }] : [];
    }),
  );
  const names = candidates.map(({ file, node }) => file.at((node.callee as t.MemberExpression).property));
  const declaringFiles = facts.declaringFilesOf(names);
  return candidates.filter((_, index) => library.files.test(declaringFiles[index] ?? ""));
}

/**
 * The calls of the plain functions that the callback of a `ContainerModule` is given, and the places where it
 * hands one of them to other code.
 */
export function moduleCallsOf(
  code: Codebase,
  library: ContainerLibrary,
): { calls: Call[]; escapes: Located[] } {
  const [calls, escapes]: [Call[], Located[]] = [[], []];
  for (const creation of creationsOf(code, library, "ContainerModule")) {
    const { file } = creation;
    const callback = creation.node.arguments[0] && unwrap(creation.node.arguments[0]);
    if (!callback || !isFunction(callback)) {
      escapes.push(creation);
      continue;
    }
    const functions = callback.params.flatMap((param, index): [t.Node, string | undefined][] =>
      param.type === "ObjectPattern"
        ? param.properties.map((each) =>
            each.type === "ObjectProperty" ? [each.value, keyOf(each)] : [each.argument, undefined],
          )
        : [[param, MODULE_FUNCTIONS[index]]],
    );
    for (const [id, method = ""] of functions) {
      const declared = id.type === "Identifier" ? file.lookUp(id.name, id) : undefined;
      for (const reference of declared ? code.referencesTo(declared) : []) {
        const node = callOf(file, reference.node);
        const action = library.actions[method];
        if (node && action) calls.push({ file, node, method, action });
        else if (!methodCallOn(file, reference.node)) escapes.push(reference);
      }
    }
  }
  return { calls, escapes };
}

/** The expression that a call is made on, past tsyringe's chained registrations. */
export function receiverOf({ node }: Pick<Call, "node">, calls: ReadonlyMap<t.Node, Call>): t.Node {
  const receiver = node.callee.type === "MemberExpression" ? unwrap(node.callee.object) : node.callee;
  const inner = calls.get(receiver);
  return inner?.action === "register" ? receiverOf(inner, calls) : receiver;
}

/** Of the containers that a variable holds, the one that is named most often. */
export function mainContainerOf(
  { code }: Context,
  creations: readonly Located<t.NewExpression>[],
): { creation: Located<t.NewExpression>; variable: Declared; body: Located } | undefined {
  const candidates = creations.flatMap((creation) => {
    const { file, node } = creation;
    const variable = declarationOf(code, creation);
    const body = file.functionAround(node)?.body ?? file.source.program;
    const statement = statementsOf(body).find((each) => contains(each, node));
    const declaration = statement?.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    const isAlone = declaration?.type === "VariableDeclaration" && declaration.declarations.length === 1;
    return variable && isAlone && declaration.declarations[0] === variable.node
      ? { creation, variable, body: file.at(body) }
      : [];
  });
  return candidates.toSorted(
    (a, b) => code.referencesTo(b.variable).length - code.referencesTo(a.variable).length,
  )[0];
}

/** Whether a value of the library is used anywhere but in a decorator, a call of a container or an option. */
export function isStray(
  code: Codebase,
  library: ContainerLibrary,
  calls: ReadonlyMap<t.Node, Call>,
  at: Located,
): boolean {
  const { file, node } = at;
  const name = code.exportNameOf(at, library.package)!;
  const ancestors = file.ancestorsOf(node);
  if (ancestors[0]!.type.startsWith("TS") || isExport(at)) return false;
  if (/^(container|Lifecycle|bindingScopeValues|BindingScopeEnum)$/.test(name)) return false;
  if (/^Container(Module)?$/.test(name)) return ancestors[0]!.type !== "NewExpression";
  return !ancestors.some((each) => each.type === "Decorator" || calls.has(each));
}
