import { hasDefault } from "../../classes/read.js";
import { followsFrom, type Item } from "../../leftovers.js";
import type { Injection, Problem, Provider, Request } from "../../model.js";
import { requestsOf } from "../../recipes.js";
import type { Plan } from "../plan.js";
import { isHiddenFromRoot } from "./load-order.js";

/**
 * A module and the container can each forward to the other, so most providers move or stay on their own.
 * This keeps the two ends of a dependency together wherever forwarding would change the result.
 */
export function keepDependencies(plan: Plan): void {
  const { context, graph, leftovers, survey } = plan;
  const unregistered = plan
    .allProviders()
    .filter((provider) => requestsOf(context, provider).some((each) => isUnanswered(plan, each)));
  // A getter that asks the root container for one of these would not get what the consumer got.
  const unforwardable = graph.withDependents([
    ...unregistered,
    ...graph.providers.filter(
      (each) => each.isPerResolution || each.isContextual || each.isAsync || isHiddenFromRoot(plan, each),
    ),
  ]);

  for (const provider of plan.allProviders()) {
    for (const request of requestsOf(context, provider)) {
      const problem = requestProblemOf(plan, request) ?? dependencyProblemOf(plan, provider, request);
      if (problem) leftovers.keep(provider, problem);
      keepAnswersWith(plan, provider, request);
      for (const answer of request.token ? graph.ofToken(request.token.key) : []) {
        const isPlain = !request.isOptional && !request.qualifier && answer.qualifier === undefined;
        if (isPlain && !survey.hasOtherContainers && !unforwardable.has(answer)) continue;
        leftovers.keepWith(
          answer,
          provider,
          followsFrom(provider.at, `it depends on ${answer.token.label}, which stays`),
        );
      }
    }
  }
}

/** Whether the container cannot hand out a provider that has moved. */
export function isOnlyForModules({ graph }: Plan, provider: Provider): boolean {
  return (
    provider.qualifier !== undefined || graph.needingStart.has(provider) || graph.scopeOnly.has(provider)
  );
}

/** If `consumer` stays, so do the answers to its request that the container could not hand out. */
export function keepAnswersWith(plan: Plan, consumer: Item, request: Request): void {
  for (const answer of request.token ? plan.graph.ofToken(request.token.key) : [])
    if (isOnlyForModules(plan, answer))
      plan.leftovers.keepWith(consumer, answer, followsFrom(answer.at, "code that stays depends on it"));
}

/** What keeps a member from answering a request, wherever that is made. */
export function requestProblemOf(plan: Plan, request: Request): Problem | undefined {
  const { graph } = plan;
  const { at, token, isAll } = request;
  if (!token)
    return {
      at,
      reason: "this token is known only at run time",
      remedy: "Use a class or a constant as the token.",
    };
  const answers = graph.answersTo(request);
  if (isUnanswered(plan, request))
    return {
      at,
      reason: `no registration of ${token.label} was found`,
      remedy: "Register it, or declare it on the module and pass it to create.",
    };
  if (answers.length > 1 && !isAll)
    return {
      at,
      reason: `${token.label} has several bindings`,
      remedy: "Remove all but one, or give each a name.",
    };
  if (
    isAll &&
    (answers.some(({ isAsync }) => isAsync) ||
      answers.length < graph.ofToken(token.key).length ||
      plan.unknownLoads().length > 0)
  )
    return {
      at,
      reason: `it is not certain which providers of ${token.label} are in the list, or one is asynchronous`,
      remedy: "Write the list as a getter of the module.",
    };
  return undefined;
}

function isUnanswered(plan: Plan, request: Request): boolean {
  const { graph, survey } = plan;
  if (graph.answersTo(request).length > 0 || graph.isRegisteredInChild(request)) return false;
  const mayBeRegistered =
    plan.unknownLoads().length > 0 || survey.touches.some(({ token }) => token.key === request.token?.key);
  return !request.isOptional || mayBeRegistered;
}

function dependencyProblemOf({ graph }: Plan, { recipe }: Provider, request: Request): Problem | undefined {
  const { at } = request;
  const answers = graph.answersTo(request);
  const inChild = graph.isRegisteredInChild(request);
  if (
    recipe.kind === "class" &&
    hasDefault(request as Injection) &&
    (answers.length > 0 || inChild || request.isAll)
  )
    return {
      at,
      reason: "a module does not fill a parameter that has a default",
      remedy: "Remove the default.",
    };
  if (inChild && (request.isAll || request.qualifier))
    return {
      at,
      reason: "it asks for a list or a named value that a child container changes",
      remedy: "Write the list as a getter of the scope.",
    };
  const isWaiting = recipe.kind === "class" || at.file.parentOf(at.node)!.type === "AwaitExpression";
  if (answers.some(({ isAsync }) => isAsync) && !isWaiting)
    return {
      at,
      reason: "it takes an asynchronous value without awaiting it",
      remedy: "Make it an async factory that awaits the value.",
    };
  return undefined;
}
