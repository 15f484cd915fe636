import type * as t from "@babel/types";
import { groupBy } from "../../../maps.js";
import { declarationOf, isConstant } from "../../code/expressions.js";
import { type Comments, withInnerComments } from "../../editing/comments.js";
import type { Editor, Editors } from "../../editing/editor.js";
import { commentsAt, cutStatement, insertBelow } from "../../editing/statements.js";
import type { Provider } from "../../model.js";
import { memberFor } from "../../modules/members.js";
import type { MemberText } from "../../modules/module-class.js";
import { copiedPartsOf } from "../../recipes.js";
import type { Block } from "../blocks.js";
import type { Plan } from "../plan.js";
import type { ModuleWriter, Shared } from "./module.js";

/** Takes the moved registrations out of their places, and keeps their comments for the members. */
export class Registrations {
  readonly #shared: Shared;
  readonly #editors: Editors;
  readonly #comments = new Map<Provider, Comments>();
  /** The constants that hold the values which must be evaluated in place. */
  readonly #constants = new Map<Provider, string>();

  constructor(shared: Shared, editors: Editors) {
    this.#shared = shared;
    this.#editors = editors;
  }

  /** Whether the function or the container module of a block goes altogether. */
  removesWrapper(block: Block): boolean {
    const { plan } = this.#shared;
    const { wrapper, providers } = block;
    if (!wrapper || providers.length === 0 || wrapper.statement.type !== "ExpressionStatement") return false;
    const { expression } = wrapper.statement;
    const isWhole = [expression, (expression as t.AwaitExpression).argument].includes(wrapper.call);
    return isWhole && plan.hasOnlyRegistrations(block) && providers.every((each) => plan.moves(each));
  }

  cut(block: Block): void {
    const { plan, members } = this.#shared;
    const editor = this.#editors.of(block.file);
    const moved = block.providers.filter((each) => plan.moves(each));
    const isGoing = this.removesWrapper(block);
    const lists = new Set<t.Node>();
    for (const [statement, providers] of groupBy(moved, (each) => plan.survey.sites.get(each)!.statement)) {
      const isItem = statement.type === "ObjectExpression";
      if (isItem) lists.add(block.file.parentOf(statement)!);
      const comments = isGoing || isItem ? commentsAt(editor, statement) : cutStatement(editor, statement);
      this.#comments.set(
        providers[0]!,
        withInnerComments(editor.text, comments, statement, providers.flatMap(copiedPartsOf)),
      );
      for (const provider of providers) {
        if (provider.recipe.kind !== "value" || plan.evaluationOf(provider) !== "constant") continue;
        const name = members.nameOf(provider);
        const constant = editor.freeName(`${name}Value`);
        const type = provider.type ? `: ${editor.copy(provider.type)}` : "";
        insertBelow(
          editor,
          statement,
          `const ${constant}${type} = ${editor.copy(provider.recipe.code)}${editor.style.end}`,
          comments.followsBlankLine ? "\n\n" : "\n",
        );
        this.#constants.set(provider, constant);
      }
    }
    for (const list of lists) removeRegistry(editor, plan, list);
  }

  /** The member for a provider, with the comments of its registration. */
  memberOf(module: ModuleWriter, provider: Provider): MemberText {
    const { plan, members } = this.#shared;
    const isLazy = plan.evaluationOf(provider) === "getter";
    const text = memberFor(module, provider, members.nameOf(provider), {
      isLazy,
      constant: this.#constants.get(provider),
    });
    return { text, comments: this.#comments.get(provider) };
  }

  /** The values of a block that were made when they were registered, and have become getters. */
  eagerValuesOf(block: Block): Provider[] {
    const { plan } = this.#shared;
    return block.providers.filter(
      (each) =>
        plan.moves(each) &&
        each.recipe.kind === "value" &&
        plan.evaluationOf(each) === "getter" &&
        !isConstant(plan.context.code, each.recipe.code),
    );
  }
}

/** Removes `@registry([…])`, and its class too if that was only there to bear it. */
function removeRegistry(editor: Editor, { context: { code } }: Plan, list: t.Node): void {
  const { file, text } = editor;
  const ancestors = file.ancestorsOf(list);
  const decorator = ancestors.find(({ type }) => type === "Decorator")!;
  const bearer = file.parentOf(decorator) as t.Class;
  const declared = declarationOf(code, file.at(bearer));
  const isNamed = !declared || code.referencesTo(declared).length > 0;
  if (isNamed || bearer.body.body.length > 0 || bearer.decorators!.length > 1) text.removeLeading(decorator);
  else cutStatement(editor, file.topStatementOf(bearer));
}
