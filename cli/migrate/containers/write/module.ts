import { remember } from "../../../maps.js";
import { isExternal } from "../../code/codebase.js";
import type { Located } from "../../code/file.js";
import type { Context } from "../../context.js";
import type { Editor } from "../../editing/editor.js";
import type { Provider, Request } from "../../model.js";
import { classTypeOf, type CleanUp, type Surroundings, typeText } from "../../modules/members.js";
import { type MemberText, plainGetter } from "../../modules/module-class.js";
import { commonTypeOf, memberTypeOf } from "../../modules/types.js";
import { awaitedBehind, injectableOf } from "../../recipes.js";
import type { Plan } from "../plan.js";
import type { Members } from "./members.js";

/** What all the modules of one migration share while they are written. */
export interface Shared {
  readonly plan: Plan;
  readonly members: Members;
  /** The members of nested modules that code outside them needs. */
  readonly exposed: Set<Provider>;
  /** The name of a getter by which the root module gives itself. It is written only if this is called. */
  rootMember(): string;
  /** The root module as a type in some file. None if it is local to a function. */
  rootTypeIn(editor: Editor): string | undefined;
}

/** One module that is being written: the root, a nested one or a scope. */
export class ModuleWriter implements Surroundings {
  readonly context: Context;
  readonly editor: Editor;
  readonly #shared: Shared;
  readonly #own: ReadonlySet<string> | undefined;
  readonly #lookups = new Map<string, string>();

  /** `own` are the names that it declares. The root module has every name, and passes none. */
  constructor(shared: Shared, editor: Editor, own?: ReadonlySet<string>) {
    this.context = shared.plan.context;
    this.editor = editor;
    this.#shared = shared;
    this.#own = own;
  }

  /** The fields by which its own code reaches its owner's members. Call it after all other members are written. */
  lookups(): MemberText[] {
    const { editor } = this;
    return [...this.#lookups].map(([name, type]) => ({
      text: `declare private ${name}: ${editor.ours("Lookup")}<${type}>${editor.style.end}`,
    }));
  }

  read(request: Request): string {
    const { plan, members } = this.#shared;
    const name = members.nameFor(request);
    if (!request.isAll && plan.graph.answersTo(request).length === 0 && !this.#own?.has(name))
      return "undefined";
    const provider = members.providerFor(request);
    const read = this.member(name, provider);
    return needsCast(this.#shared, request) ? `(${read} as ${this.editor.copy(request.type!)})` : read;
  }

  /** `this.name`, with a field that looks the name up if the module does not declare it. */
  member(name: string, provider: Provider | undefined): string {
    const { members, exposed, plan } = this.#shared;
    if (this.#own?.has(name)) return `this.${name}`;
    if (provider && plan.blockOf(provider) !== plan.layout.root) exposed.add(provider);
    // A field keeps what it has looked up, so anything but a singleton is read from the root module each time.
    if (this.#own && (!provider || provider.lifetime === "transient")) {
      const root = this.#shared.rootMember();
      this.#lookups.set(root, this.#shared.rootTypeIn(this.editor) ?? "any");
      return `this.${root}.${name}`;
    }
    if (this.#own)
      remember(this.#lookups, name, () => {
        const declared = provider && members.declaredTypeOf(provider);
        const root = this.#shared.rootTypeIn(this.editor);
        const member = root && `${root}[${this.editor.style.quote(name)}]`;
        if (provider?.recipe.kind === "class" && !declared)
          return classTypeOf(this.editor, provider.recipe.class, provider.recipe.name);
        return declared
          ? typeText(this.editor, provider, declared)
          : !member
            ? "any"
            : provider?.isAsync
              ? `Awaited<${member}>`
              : member;
      });
    return `this.${name}`;
  }

  /** The getter that gives every provider of a token. */
  list(name: string, requests: readonly Request[]): MemberText {
    const { plan, members } = this.#shared;
    const items = plan.graph.answersTo(requests[0]!).map((each) => this.member(members.nameOf(each), each));
    return plainGetter(
      this.editor,
      name,
      `[${items.join(", ")}]`,
      listTypeOf(this.context, this.editor, requests),
    );
  }

  readonly isAwaited = (request: Request): boolean => !!this.#shared.members.providerFor(request)?.isAsync;

  prerequisitesOf(provider: Provider): string[] {
    const { plan, members } = this.#shared;
    const awaited = awaitedBehind(this.context, provider, (request) => plan.graph.answersTo(request));
    return awaited.map((each) => this.member(members.nameOf(each), each));
  }

  declaredTypeOf(provider: Provider): Located | undefined {
    return this.#shared.members.declaredTypeOf(provider);
  }

  cleanUpOf(provider: Provider): CleanUp | undefined {
    return cleanUpOf(this.#shared.plan, provider);
  }
}

export function cleanUpOf(plan: Plan, provider: Provider): CleanUp | undefined {
  const { context, survey } = plan;
  const { recipe, onDispose, lifetime } = provider;
  const methods = lifetime === "transient" ? [] : survey.library.disposeMethodsOf(context, provider);
  if (methods.length === 0) return plan.isDisposedOf() ? { methods, byClass: false } : undefined;
  const isOwn = recipe.kind === "class" && !isExternal(recipe.class) && !!injectableOf(context, provider);
  return {
    methods,
    byClass: isOwn && !onDispose && !context.facts.isDisposable(context.facts.instanceOf(recipe.name)),
  };
}

/** Whether a call states another type than its member has. */
export function needsCast({ plan, members }: Shared, request: Request): boolean {
  const { context } = plan;
  const { facts } = context;
  const provider = members.providerFor(request);
  if (!provider || provider.isAsync || !request.type || request.at.node.type !== "CallExpression")
    return false;
  const [has, wanted] = [
    memberTypeOf(context, provider, members.declaredTypeOf(provider)),
    facts.typeOf(request.type),
  ];
  return !facts.fits(has, wanted) || !facts.fits(wanted, has);
}

/** The type of a list. A call names the type of an item, and a parameter that of the array. */
export function listTypeOf(
  context: Context,
  editor: Editor,
  requests: readonly Request[],
): string | undefined {
  const calls = requests.filter(({ at }) => at.node.type === "CallExpression");
  const whole = commonTypeOf(
    context,
    editor,
    requests.filter((each) => !calls.includes(each)),
  );
  const item = whole ? undefined : commonTypeOf(context, editor, calls);
  return whole ?? (item && (/^[\w.]+$/.test(item) ? `${item}[]` : `Array<${item}>`));
}
