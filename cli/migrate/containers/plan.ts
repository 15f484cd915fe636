import type * as t from "@babel/types";
import { once } from "../../maps.js";
import { decoratedClasses } from "../classes/link.js";
import { capturedBy, hasAwait, isConstant } from "../code/expressions.js";
import type { Located } from "../code/file.js";
import type { Context } from "../context.js";
import { type Item, Leftovers } from "../leftovers.js";
import type { Provider } from "../model.js";
import { type Block, statementsOf } from "./blocks.js";
import { Graph } from "./graph.js";
import { Layout } from "./layout.js";
import type { Survey } from "./survey.js";

/** The shape of one migration. The rules in `rules/` fill in what stays, and the writers carry out the rest. */
export class Plan {
  readonly context: Context;
  readonly survey: Survey;
  readonly layout: Layout;
  readonly graph: Graph;
  readonly leftovers = new Leftovers();
  /** The providers of tokens whose registrations may run in any order. */
  readonly unordered: readonly Provider[];
  /** Stands for the root container itself, which goes only if nothing stays. */
  readonly container: Item;
  /** Stands for all child containers, which become scopes together or not at all. */
  readonly scopes: Item;
  /** The classes that get no member. Each place that resolves one calls `build`. */
  readonly builtInPlace = new Set<Provider>();

  constructor(survey: Survey) {
    this.context = survey.reader;
    this.survey = survey;
    this.layout = new Layout(survey);
    const { providers, uncertain } = this.layout.ordered(survey.providers);
    this.graph = new Graph(survey, providers);
    this.unordered = uncertain;
    const { file, body } = this.layout.root;
    this.container = { at: file.at(body) };
    this.scopes = { at: survey.children[0]?.at ?? file.at(body) };
  }

  moves(item: Item): boolean {
    return !this.leftovers.has(item);
  }

  /** The providers of the root container, and those of its children. */
  readonly allProviders = once(() => [
    ...this.graph.providers,
    ...this.survey.children.flatMap(({ providers }) => providers),
  ]);

  readonly classes = once(() => decoratedClasses(this.context));

  /** Whether the program ever disposes of a container. */
  readonly isDisposedOf = once((): boolean => this.survey.uses.some(({ request }) => !request));

  /** Whether code that cannot be followed may ask the container for anything. */
  readonly isOpen = once((): boolean => {
    const { openings, uses, touches, children } = this.survey;
    return (
      openings.length + this.unknownLoads().length > 0 ||
      this.graph.providers.some(({ recipe }) => recipe.kind === "unknown") ||
      uses.some(({ request }) => request && !request.token) ||
      touches.some(({ at }) => at.method.startsWith("rebind")) ||
      children.some(({ problem }) => problem) ||
      this.classes().some(
        ({ problem, parameters = [] }) =>
          problem ?? parameters.some((each) => this.context.injectables.hasOtherDecorators(each.at)),
      )
    );
  });

  /** The arguments of `load` that are not certain to be one of the project's own container modules. */
  readonly unknownLoads = once((): Located[] => {
    const known = new Set(this.survey.blocks.all().map(({ wrapper }) => wrapper?.reference.node));
    return this.survey.loads.flatMap(({ file, node }) =>
      node.arguments.filter((each) => !known.has(each)).map((each) => file.at(each)),
    );
  });

  blockOf(provider: Provider): Block {
    return this.survey.sites.get(provider)?.block ?? this.layout.root;
  }

  /** Whether a function or a container module has nothing in it but registrations. */
  hasOnlyRegistrations({ file, body, providers, wrapper }: Block): boolean {
    const declaration = wrapper && file.parentOf(wrapper.declared.node);
    if (declaration?.type === "VariableDeclaration" && declaration.declarations.length > 1) return false;
    const statements = new Set(providers.map((provider) => this.survey.sites.get(provider)!.statement));
    return statementsOf(body).every((statement) => statements.has(statement));
  }

  /**
   * How the value of a registration is evaluated at the same point of the program as before.
   * - `field`: as the initializer of its member.
   * - `constant`: in a constant that takes the registration's place.
   * - `getter`: in a getter, which is read once where the registration was run.
   */
  evaluationOf(provider: Provider): "field" | "constant" | "getter" {
    const { recipe, onDispose } = provider;
    const site = this.survey.sites.get(provider);
    if (recipe.kind !== "value" || !site || isConstant(this.context.code, recipe.code)) return "field";
    const { block, statement } = site;
    if (recipe.calls.length > 0 || block.wrapper || statement.type !== "ExpressionStatement") return "getter";
    const isLast = block === this.layout.root && statement.start! > this.#lastOtherStatement();
    return isLast && !onDispose && !hasAwait(recipe.code.node) ? "field" : "constant";
  }

  /** The variables and parameters of a function that a provider's code or class uses. */
  capturesOf({ recipe, onDispose, type, token }: Provider): Located[] {
    const code = "code" in recipe ? recipe.code : recipe.kind === "class" ? recipe.name : undefined;
    const calls = "calls" in recipe ? recipe.calls.map(({ at }) => at.node) : [];
    return [code, onDispose, type, token.at].flatMap((each) => (each ? capturedBy(each, calls) : []));
  }

  /** Whether the root module must be declared inside the function that creates the container. */
  readonly needsLocals = once(
    (): boolean =>
      this.layout.isInFunction &&
      this.layout.root.providers.some(
        (each) => this.capturesOf(each).length > 0 || this.evaluationOf(each) === "constant",
      ),
  );

  /** Where the last statement begins that runs among the root's registrations, and is not one. */
  readonly #lastOtherStatement = once((): number => {
    const { root, anchor } = this.layout;
    const registrations = new Set<t.Node>(
      root.providers.map((each) => this.survey.sites.get(each)!.statement),
    );
    const isLoad = (node: t.Node): boolean =>
      this.survey.loads.some(
        (call) => call.file === root.file && call.node.end! <= node.end! && call.node.start! >= node.start!,
      );
    return (
      statementsOf(root.body).findLast(
        (each) => each.end! <= anchor!.end! && !registrations.has(each) && !isLoad(each),
      )?.start ?? -1
    );
  });
}
