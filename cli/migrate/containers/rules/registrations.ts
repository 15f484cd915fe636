import { groupBy } from "../../../maps.js";
import { hasAwait } from "../../code/expressions.js";
import { contains } from "../../code/file.js";
import { followsFrom } from "../../leftovers.js";
import { lineageOf, type Problem, type Provider } from "../../model.js";
import { injectableOf, recipeProblemOf } from "../../recipes.js";
import type { Plan } from "../plan.js";

/** Keeps each registration that cannot be written as a member, and those that cannot move without it. */
export function keepRegistrations(plan: Plan): void {
  const { survey, graph, leftovers, context } = plan;
  for (const provider of plan.allProviders()) {
    const problem = provider.problem ?? recipeProblemOf(context, provider) ?? problemOf(plan, provider);
    if (problem) leftovers.keep(provider, problem);
  }
  for (const { at, token } of survey.touches) {
    const problem = {
      at,
      reason: `${at.method} works only on what the container itself holds`,
      remedy: "Replace the call. In a test, pass a fake to create or override.",
    };
    leftovers.keep({ at }, graph.ofToken(token.key).length === 0 ? problem : undefined);
    leftovers.keep(plan.container, undefined);
    for (const provider of graph.ofToken(token.key)) leftovers.keep(provider, problem);
  }
  for (const provider of plan.unordered)
    leftovers.keep(provider, {
      at: provider.at,
      reason: "its token is registered in several files, which may be loaded in any order",
      remedy: "Register the token in one file.",
    });

  const keepTogether = (groups: Map<unknown, Provider[]>, reason: string): void => {
    for (const [first, ...others] of groups.values())
      for (const other of others) {
        leftovers.keepWith(first!, other, followsFrom(other.at, reason));
        leftovers.keepWith(other, first!, followsFrom(first!.at, reason));
      }
  };
  keepTogether(
    groupBy(graph.providers, ({ token }) => token.key),
    "another registration of its token stays",
  );
  keepTogether(
    groupBy(survey.sites.keys(), (provider) => {
      const { block, statement } = survey.sites.get(provider)!;
      return statement.type === "ObjectExpression" ? block.file.parentOf(statement) : statement;
    }),
    "another registration of the same statement stays",
  );
}

function problemOf(plan: Plan, provider: Provider): Problem | undefined {
  const { survey, layout, graph } = plan;
  const { at, recipe, onDispose, lifetime } = provider;
  const problem = (reason: string, remedy: string): Problem => ({ at, reason, remedy });
  const site = survey.sites.get(provider);

  const bases = lineageOf(injectableOf(plan.context, provider)?.base);
  if (bases.some(({ initMethods, disposeMethods }) => initMethods.length + disposeMethods.length > 0))
    return problem(
      "it inherits a hook, which only some versions and settings of InversifyJS call",
      "Override the method in the class itself, and move the decorator there.",
    );
  if (provider.isPerResolution)
    return problem(
      "its lifetime is one call of the container, or cannot be read",
      "Declare it on a module of its own, and call createScope for each piece of work.",
    );
  if (provider.isContextual)
    return problem(
      "whether it answers depends on who asks",
      'Give each choice a member, and ask for the right one with Lookup<Type, "name">.',
    );
  if (provider.isAsync && (lifetime !== "singleton" || recipe.kind === "value"))
    return problem(
      "it is a promise that is not made by a singleton's factory",
      "Make it a getter with @cached({ awaited: true }).",
    );
  if (site && site.block !== layout.root && !layout.nested.has(site.block))
    return problem(
      "its file is not sure to be loaded with the other registrations",
      "Move it beside them, or pass its value to create.",
    );
  if (recipe.kind === "value" && plan.evaluationOf(provider) === "getter" && hasAwait(recipe.code.node))
    return problem(
      "its value is awaited",
      "Make it a getter with @cached({ awaited: true }), and call start.",
    );
  if (
    onDispose &&
    survey.uses.some((use) => use.at.file === onDispose.file && contains(onDispose.node, use.at.node))
  )
    return problem(
      "its deactivation handler uses the container",
      "Give the class a [Symbol.asyncDispose] method, and inject what that needs.",
    );

  const isFreeToCapture =
    graph.implicit.has(provider) || (site?.block === layout.root && layout.isInFunction);
  const isGivenToScope = !site && recipe.kind === "value";
  const [captured] = isFreeToCapture || isGivenToScope ? [] : plan.capturesOf(provider);
  return (
    captured &&
    problem(
      "it uses a variable of the function around it",
      "Declare that value on the module, and pass it to create.",
    )
  );
}
