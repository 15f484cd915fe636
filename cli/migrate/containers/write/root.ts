import { acceptsNothing } from "../../classes/read.js";
import type { Editor } from "../../editing/editor.js";
import type { Injection, Request } from "../../model.js";
import { type MemberText, plainGetter } from "../../modules/module-class.js";
import { commonTypeOf } from "../../modules/types.js";
import { tokenText } from "../../tokens.js";
import type { Block } from "../blocks.js";
import { listTypeOf, ModuleWriter, type Shared } from "./module.js";
import type { Registrations } from "./registrations.js";

/** The members of the root module. All other modules must have been written, so that it is known what they need. */
export function rootMembers(
  shared: Shared,
  editor: Editor,
  registrations: Registrations,
  nested: ReadonlyMap<Block, MemberText & { name: string }>,
): MemberText[] {
  const { plan, members, exposed } = shared;
  const { graph, layout } = plan;
  const module = new ModuleWriter(shared, editor);
  const providers = members.providers.filter((each) => !graph.scopeOnly.has(each));
  const own = providers
    .filter((each) => plan.blockOf(each) === layout.root)
    .map((each) => registrations.memberOf(module, each));
  const others = [...members.others].flatMap(
    ([name, requests]) => otherMember(shared, module, name, requests) ?? [],
  );
  const passedOn = providers
    .filter((each) => exposed.has(each) && plan.blockOf(each) !== layout.root)
    .map((provider) => {
      const name = members.nameOf(provider);
      const { text } = plainGetter(editor, name, `this.${nested.get(plan.blockOf(provider))!.name}.${name}`);
      // A plain getter would give its consumers the promise.
      return {
        text: provider.isAsync
          ? `@${editor.ours("cached")}({ awaited: true, dispose: false })\n${text}`
          : text,
      };
    });
  return [...nested.values(), ...own, ...others, ...passedOn];
}

/** The statements that let the container hand out what has moved to the code that has not. */
export function forwardingStatements({ plan, members }: Shared, editor: Editor, app: string): string[] {
  const { library, root, reader } = plan.survey;
  const statements = members.forwarded.map((provider) => {
    const call = library.registration(
      editor.import(root, false),
      tokenText(editor, provider.token),
      `${app}.${members.nameOf(provider)}`,
      reader.settings,
    );
    return call + editor.style.end;
  });
  return statements.length > 0 ? [`// For the code that still uses ${library.name}.`, ...statements] : [];
}

/** The member for a list, for something that stays in the container, or for something that nothing provides. */
function otherMember(
  { plan }: Shared,
  module: ModuleWriter,
  name: string,
  requests: readonly Request[],
): MemberText | undefined {
  const { context, graph, survey } = plan;
  const { editor } = module;
  const request = requests[0]!;
  const answers = graph.answersTo(request);
  if (answers.some((each) => !plan.moves(each))) {
    const call = `${editor.import(survey.root, false)}.${survey.library.resolveMethod(request.isAll)}(${tokenText(editor, request.token!)})`;
    const type = request.isAll
      ? (listTypeOf(context, editor, requests) ?? "any[]")
      : commonTypeOf(context, editor, requests);
    return plainGetter(editor, name, call, type ?? (request.token!.class ? undefined : "any"));
  }
  if (request.isAll)
    return answers.some((each) => graph.scopeOnly.has(each)) ? undefined : module.list(name, requests);
  const isNeeded = requests.some(
    (each) => each.isOptional && "isDelayed" in each && !acceptsNothing(each as Injection),
  );
  return isNeeded
    ? { text: `${name} = undefined!${editor.style.end} // optional, and never registered` }
    : undefined;
}
