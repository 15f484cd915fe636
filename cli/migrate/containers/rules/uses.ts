import type * as t from "@babel/types";
import { keepHandedOverClasses } from "../../classes/link.js";
import { isExternal } from "../../code/codebase.js";
import { declarationOf } from "../../code/expressions.js";
import { contains, type Declared } from "../../code/file.js";
import { followsFrom } from "../../leftovers.js";
import { lineageOf } from "../../model.js";
import { injectableOf, requestsOf } from "../../recipes.js";
import { statementsOf } from "../blocks.js";
import type { Plan } from "../plan.js";
import { isOnlyForModules, keepAnswersWith, requestProblemOf } from "./dependencies.js";

/** Where some code cannot be followed, keeps all that it could need and that the container cannot forward. */
export function keepWhatOtherCodeNeeds(plan: Plan): void {
  const { context, survey, leftovers } = plan;
  if (!plan.isOpen()) return;
  const providers = plan.allProviders();
  const requests = [
    ...providers.flatMap((each) => requestsOf(context, each)),
    ...survey.uses.flatMap(({ request }) => request ?? []),
  ];
  const understood = new Set([...providers, ...requests].map(({ token }) => token?.at.node));
  for (const { recipe } of providers) if (recipe.kind === "class") understood.add(recipe.name.node);
  keepHandedOverClasses(context, leftovers, ({ node }) => understood.has(node));

  const provided = new Set(providers.flatMap((each) => lineageOf(injectableOf(context, each))));
  for (const injectable of plan.classes()) {
    const { at } = injectable;
    const isDecorated =
      survey.openings.length > 0 &&
      [at.node, ...at.node.body.body].some(
        (node) => node.type !== "ClassMethod" && context.injectables.hasOtherDecorators(at.file.at(node)),
      );
    if (!provided.has(injectable) || isDecorated)
      leftovers.keep(
        injectable,
        followsFrom(at, "code that cannot be followed may register it, or give it dependencies"),
      );
  }
  for (const provider of providers)
    if (isOnlyForModules(plan, provider))
      leftovers.keep(provider, followsFrom(provider.at, "code that cannot be followed may ask for it"));
}

/** Keeps each call whose answer stays, or whose container is not known to be the root module. */
export function keepUses(plan: Plan): void {
  const { survey, graph, leftovers } = plan;
  for (const use of survey.uses) {
    const { at, receiver, request } = use;
    const problem = request && requestProblemOf(plan, request);
    if (problem) leftovers.keep(use, problem);
    if (receiver === "unknown") leftovers.keep(use, undefined);
    if (receiver === "passed")
      leftovers.keepWith(
        plan.container,
        use,
        followsFrom(at, "it is made on a container that was passed here, and the container stays"),
      );
    if (!request) continue;
    keepAnswersWith(plan, use, request);
    const answers = graph.answersTo(request);
    for (const answer of answers) {
      leftovers.keepWith(answer, use);
      if (plan.builtInPlace.has(answer)) leftovers.keepWith(use, answer);
      // InversifyJS 6's `resolve` builds the class anew, whatever is bound to it.
      const isBuiltAnew = at.method === "resolve" && !survey.library.lastWins && !graph.implicit.has(answer);
      if (
        isBuiltAnew ||
        (answer.isAsync && !at.method.endsWith("Async")) ||
        (request.isAll && plan.builtInPlace.has(answer))
      )
        leftovers.keep(answer, {
          at,
          reason: `this call of ${at.method} would not get the same value from a member`,
          remedy: "Use get, or getAsync for an asynchronous value.",
        });
    }
  }
}

/** The container goes only if nothing is left in it, and every place that has it can take the module instead. */
export function keepContainer(plan: Plan): void {
  const { survey, layout, leftovers, container } = plan;
  for (const opening of survey.openings) leftovers.keep({ at: opening.at }, opening);
  for (const at of plan.unknownLoads())
    leftovers.keep(
      { at },
      {
        at,
        reason: "it loads a module that is not the project's own, or that is also used elsewhere",
        remedy: "Declare what it binds on a module.",
      },
    );
  if (plan.isOpen()) leftovers.keep(container, undefined);

  for (const block of [layout.root, ...layout.nested]) {
    const { wrapper } = block;
    const isNeeded =
      wrapper &&
      (wrapper.call.callee !== wrapper.reference.node ||
        (wrapper.call.arguments.length > 0 && layout.isTooEarly(wrapper.reference)));
    if (isNeeded && !plan.hasOnlyRegistrations(block))
      leftovers.keep(container, {
        at: wrapper.declared,
        reason: "this code is given it, and does more than register",
        remedy: "Move the other statements out, and delete what is left.",
      });
  }
  const inRecipe = survey.flow.passes.find((pass) =>
    survey.providers.some(({ at }) => at.file === pass.file && contains(at.node, pass.node)),
  );
  if (inRecipe)
    leftovers.keep(container, {
      at: inRecipe,
      reason: "a registration passes it on",
      remedy: "Pass what that code needs instead.",
    });
  if (plan.needsLocals() && !factoryFunctionOf(plan) && survey.containerTypes.length > 0)
    leftovers.keep(container, {
      at: survey.containerTypes[0]!,
      reason: "the module is local to a function, so this type cannot name it",
      remedy: "Move the module to the top of its file, and pass its values to create.",
    });
  for (const item of [...plan.allProviders(), ...plan.classes(), ...survey.uses, plan.scopes])
    leftovers.keepWith(item, container);
}

/** The function at the top of a file that creates the container and returns it, if there is one. */
export function factoryFunctionOf({ layout, survey, context: { code } }: Plan): Declared | undefined {
  const { file, body } = layout.root;
  const last = statementsOf(body).at(-1);
  const returned =
    last?.type === "ReturnStatement" && last.argument && code.definitionOf(file.at(last.argument));
  const declared =
    returned && !isExternal(returned) && returned === survey.root
      ? declarationOf(code, file.at(file.parentOf(body) as t.Function))
      : undefined;
  return declared?.isTopLevel ? declared : undefined;
}
