import type * as t from "@babel/types";
import { remember } from "../../../maps.js";
import type { Editor, Editors } from "../../editing/editor.js";
import type { Request } from "../../model.js";
import type { Child } from "../children.js";
import { isSynchronous } from "../rules/lifetimes.js";
import type { Use } from "../survey.js";
import { needsCast, type Shared } from "./module.js";
import { namesInScope } from "./scopes.js";

/** Rewrites each call that resolves or disposes. `appIn` gives the root module's name in a file. */
export function writeUses(shared: Shared, editors: Editors, appIn: (editor: Editor) => string): void {
  const { plan, members } = shared;
  const scopes = new Map<Child, Set<string>>();
  for (const use of plan.survey.uses.filter((each) => plan.moves(each))) {
    const { at, receiver, request } = use;
    const editor = editors.of(at.file);
    const written = at.file.textOf((at.node.callee as t.MemberExpression).object);
    const isInScope =
      typeof receiver === "object" &&
      (!request ||
        remember(scopes, receiver, () => namesInScope(shared, receiver)).has(members.nameFor(request)));
    const module = isInScope || receiver === "passed" ? written : appIn(editor);
    if (request) writeResolution(shared, editor, use, request, module, isInScope);
    else writeDisposal(shared, editor, use, module);
  }
}

function writeResolution(
  shared: Shared,
  editor: Editor,
  { at }: Use,
  request: Request,
  module: string,
  isInScope: boolean,
): void {
  const { plan, members, exposed } = shared;
  const { file, node } = at;
  const parent = file.parentOf(node)!;
  const answers = plan.graph.answersTo(request);
  const provider = members.providerFor(request);
  const name = members.nameFor(request);
  const isAsync = at.method.endsWith("Async");
  const isAwaited = isAsync && parent.type === "AwaitExpression";
  if (provider && !isInScope) exposed.add(provider);

  if (isAsync && answers.some((each) => plan.graph.needingStart.has(each))) {
    const started = `${editor.ours("start")}(${module})`;
    if (isAwaited && !provider?.isAsync)
      return replaceExpression(editor, parent, `(await ${started}).${name}`);
    return replaceExpression(editor, node, `${started}.then(({ ${name} }) => ${name})`);
  }
  let value = answers.length > 0 || request.isAll || isInScope ? `${module}.${name}` : "undefined";
  if (provider?.recipe.kind === "class" && plan.builtInPlace.has(provider))
    value = `${editor.ours("build")}(${module}, ${file.textOf(request.token!.at.node)})`;
  const target = isAwaited ? parent : node;
  const around = file.parentOf(target)!;
  if (needsCast(shared, request) && around.type !== "ExpressionStatement") {
    const cast = `${value} as ${file.textOf(request.type!.node)}`;
    value = /^(VariableDeclarator|ReturnStatement)$/.test(around.type) ? cast : `(${cast})`;
  }
  if (isAsync && !isAwaited) value = `Promise.resolve(${value})`;
  replaceExpression(
    editor,
    target,
    around.type === "ExpressionStatement" && !value.endsWith(")") ? `void ${value}` : value,
  );
}

function writeDisposal({ plan }: Shared, editor: Editor, use: Use, module: string): void {
  const { file, node } = use.at;
  const isAwaited = file.parentOf(node)!.type === "AwaitExpression";
  const isShared = use.receiver === "root" && !plan.moves(plan.container);
  const call = `${editor.ours("dispose")}(${module})${isShared ? `.then(() => ${file.textOf(node)})` : ""}`;
  replaceExpression(editor, node, isSynchronous(plan, use) && !isAwaited ? `await ${call}` : call);
}

function replaceExpression({ file, text, style }: Editor, node: t.Node, code: string): void {
  const statement = file.ancestorsOf(node).find(({ type }) => type.endsWith("Statement"));
  const isInList = !!statement && /^(Program|BlockStatement)$/.test(file.parentOf(statement)!.type);
  // Without semicolons, a line that begins with a parenthesis would continue the one before it.
  const needsSemicolon = !style.end && code.startsWith("(") && isInList && statement.start === node.start;
  text.replace(node, needsSemicolon ? `;${code}` : code);
}
