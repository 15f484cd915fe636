import { followsFrom, type Item } from "../../leftovers.js";
import type { Plan } from "../plan.js";
import type { Use } from "../survey.js";

/** Keeps what `dispose` would not clean up as the container does. */
export function keepCleanUp(plan: Plan): void {
  const { survey, leftovers, context } = plan;
  const { library, uses } = survey;
  const disposals = uses.filter(({ request }) => !request);
  const [first] = disposals;
  if (!first) return;
  const anyDisposal: Item = { at: first.at };
  for (const use of disposals) {
    leftovers.keepWith(use, anyDisposal);
    if (isSynchronous(plan, use) && !use.at.file.functionAround(use.at.node)?.async)
      leftovers.keep(use, {
        at: use.at,
        reason: "it is synchronous, and dispose is not",
        remedy: "Call it in an async function.",
      });
  }
  for (const provider of plan.allProviders()) {
    const { at, lifetime, onDispose } = provider;
    if (!onDispose && library.disposeMethodsOf(context, provider).length === 0) continue;
    if (lifetime !== "transient")
      leftovers.keepWith(
        anyDisposal,
        provider,
        followsFrom(at, "it is cleaned up by a call of the container that stays"),
      );
    else if (library.disposesTransients)
      leftovers.keep(provider, {
        at,
        reason: "the container disposes of every instance of it, and a module only of those that it keeps",
        remedy: "Make it a singleton or a member of a scope, or dispose of each instance where it is used.",
      });
  }
}

/** Whether a call that disposes of a container has done so when it returns. */
export function isSynchronous({ context: { facts } }: Plan, { at }: Use): boolean {
  return !facts.isPromise(facts.typeOf(at));
}

/** Child containers become scopes only if all that is resolved from them moves. */
export function keepScopes(plan: Plan): void {
  const { survey, graph, leftovers, scopes } = plan;
  const { children, uses } = survey;
  const varying = graph.varyingIn(children);
  const stays = (what: string): ReturnType<typeof followsFrom> =>
    followsFrom(scopes.at, `${what}, which it needs, stays`);
  if (!survey.hasOtherContainers) return;
  if (children.length === 0 || plan.isOpen()) {
    const problem =
      children.find((child) => child.problem)?.problem ??
      followsFrom(scopes.at, "other code may use the container");
    leftovers.keep(scopes, children.length > 0 ? problem : undefined);
  }

  const own = children.flatMap(({ providers }) => providers);
  for (const provider of own) leftovers.keepWith(scopes, provider);
  for (const provider of [...own, ...varying, ...own.flatMap(({ token }) => graph.ofToken(token.key))]) {
    const { at, token, lifetime } = provider;
    if (varying.has(provider) && lifetime === "singleton")
      leftovers.keep(provider, {
        at,
        reason: "it is a singleton that keeps the dependencies of whichever container asks first",
        remedy: "Make it transient, or scoped to the container.",
      });
    leftovers.keepWith(scopes, provider, followsFrom(at, "it differs in a child container, which stays"));
    leftovers.keepWith(provider, scopes, stays(token.label));
  }
  for (const use of uses) {
    if (typeof use.receiver !== "object") continue;
    leftovers.keepWith(scopes, use);
    leftovers.keepWith(use, scopes, stays("a call"));
    const answers = use.request ? graph.answersTo(use.request) : [];
    const isOwnList = use.request?.isAll && graph.isRegisteredInChild(use.request);
    if (isOwnList || answers.some((each) => graph.needingStart.has(each)))
      leftovers.keep(scopes, {
        at: use.at,
        reason: "it is asked for a list of its own, or for something asynchronous",
        remedy: "Write a module for it, and make each one with createScope.",
      });
  }
}
