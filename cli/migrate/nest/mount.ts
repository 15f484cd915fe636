import { groupBy } from "../../maps.js";
import { acceptsNothing } from "../classes/read.js";
import type { Located } from "../code/file.js";
import type { Context } from "../context.js";
import { withInnerComments } from "../editing/comments.js";
import type { Editor } from "../editing/editor.js";
import { commentsAt } from "../editing/statements.js";
import { listText } from "../editing/style.js";
import type { Injection, Provider, Request, Token } from "../model.js";
import { classTypeOf, type CleanUp, memberFor, type Surroundings } from "../modules/members.js";
import { type MemberText, moduleClass } from "../modules/module-class.js";
import { commonTypeOf, declaredTypeOf } from "../modules/types.js";
import type { MemberNames } from "../names.js";
import { awaitedBehind, copiedPartsOf, requestsOf } from "../recipes.js";
import { tokenText } from "../tokens.js";

/** The module of ours that gets the moved providers of one Nest module. */
export class Mount implements Surroundings {
  readonly context: Context;
  readonly editor: Editor;
  readonly #names: MemberNames;
  readonly #providers: readonly Provider[];
  readonly #byToken: ReadonlyMap<string, Provider>;
  readonly #requests: ReadonlyMap<string, readonly Request[]>;

  constructor(context: Context, editor: Editor, names: MemberNames, providers: readonly Provider[]) {
    this.context = context;
    this.editor = editor;
    this.#names = names;
    this.#providers = providers;
    this.#byToken = new Map(providers.map((each) => [each.token.key, each]));
    this.#requests = groupBy(
      providers.flatMap((each) => requestsOf(context, each)),
      ({ token }) => token!.key,
    );
    // Nest waits for the arguments of a factory, so one that is given an asynchronous value becomes asynchronous.
    const waiting = new Set(providers.filter(({ isAsync }) => isAsync));
    for (const { token } of waiting)
      for (const each of providers)
        if (each.recipe.kind === "factory" && each.recipe.args.some((arg) => arg.token!.key === token.key))
          waiting.add(each);
    for (const each of waiting) each.isAsync = true;
  }

  /** The tokens that its providers need and do not provide. */
  takenTokens(): Token[] {
    return [...this.#requests].flatMap(([key, [request]]) => (this.#byToken.has(key) ? [] : request!.token!));
  }

  declaration(className: string): string {
    const { editor } = this;
    const takes = this.takenTokens().map((token): MemberText => ({ text: this.#takenMember(token) }));
    // Nest knows another token from the mount's offers, so it needs a member only for the components that ask for it.
    const own = this.#providers
      .filter(({ recipe, token }) => recipe.kind !== "alias" || this.#requests.has(token.key))
      .map((provider, index): MemberText => {
        const { node } = provider.at;
        const comments = withInnerComments(
          editor.text,
          commentsAt(editor, node),
          node,
          copiedPartsOf(provider),
        );
        const member =
          provider.recipe.kind === "alias" ? { ...provider, lifetime: "transient" as const } : provider;
        return {
          text: memberFor(this, member, this.#nameOf(provider.token)),
          comments: index === 0 ? { ...comments, followsBlankLine: true } : comments,
        };
      });
    return moduleClass(editor, `class ${className}`, [...takes, ...own]);
  }

  /** The options `takes` and `offers`. */
  options(): string[] {
    const { editor } = this;
    const takes = this.takenTokens().map((token) => {
      const text = tokenText(editor, token);
      return `${this.#nameOf(token)}: ${this.#isOptional(token) ? `{ token: ${text}, optional: true }` : text}`;
    });
    const offered = groupBy(this.#providers, ({ recipe, token }) =>
      this.#nameOf(recipe.kind === "alias" ? recipe.target.token! : token),
    );
    const offers = [...offered].map(([name, providers]) => {
      const tokens = providers
        .toSorted((a, b) => +(a.recipe.kind === "alias") - +(b.recipe.kind === "alias"))
        .map(({ token }) => tokenText(editor, token));
      return `${name}: ${tokens.length > 1 ? `[${tokens.join(", ")}]` : tokens[0]}`;
    });
    return [
      ...(takes.length > 0 ? [`takes: ${listText(editor.style, "{}", takes)}`] : []),
      `offers: ${listText(editor.style, "{}", offers)}`,
    ];
  }

  read({ token }: Request): string {
    return `this.${this.#nameOf(token!)}`;
  }

  readonly isAwaited = ({ token }: Request): boolean => !!this.#byToken.get(token!.key)?.isAsync;

  prerequisitesOf(provider: Provider): string[] {
    const awaited = awaitedBehind(this.context, provider, ({ token }) =>
      [this.#byToken.get(token!.key) ?? []].flat(),
    );
    return awaited.map(({ token }) => `this.${this.#nameOf(token)}`);
  }

  declaredTypeOf(provider: Provider): Located | undefined {
    return declaredTypeOf(this.context, provider, this.#requests.get(provider.token.key) ?? []);
  }

  /** Nest calls its own hooks on what is mounted, and never a dispose method. */
  cleanUpOf(): CleanUp {
    return { methods: [], byClass: false };
  }

  #nameOf({ key, label }: Token): string {
    return this.#names.of(key, label);
  }

  #isOptional({ key }: Token): boolean {
    return this.#requests.get(key)!.every(({ isOptional }) => isOptional);
  }

  #takenMember(token: Token): string {
    const { context, editor } = this;
    const requests = this.#requests.get(token.key)!;
    const name = this.#nameOf(token);
    const type =
      commonTypeOf(context, editor, requests) ??
      (token.class && requests.every((each) => !each.type)
        ? classTypeOf(editor, token.class, token.at)
        : "any");
    const isOptional = this.#isOptional(token);
    const needsDefault =
      isOptional && requests.some((each) => !("isDelayed" in each && acceptsNothing(each as Injection)));
    if (needsDefault) return `${name}: ${type} = undefined!${editor.style.end} // optional`;
    return `declare ${name}${isOptional ? "?" : ""}: ${editor.ours("Lookup")}<${type}>${editor.style.end}`;
  }
}
