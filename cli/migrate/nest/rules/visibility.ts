import { followsFrom } from "../../leftovers.js";
import type { Problem, Provider, Request } from "../../model.js";
import { requestsOf } from "../../recipes.js";
import type { Application } from "../application.js";
import { packageOf } from "../dialect.js";
import { hasHooks } from "./providers.js";

// A mount exports all that it offers, and sees only what is exported to it. These rules keep the providers for
// which that would change who gets what.

/** A token that several modules provide moves only if each consumer moves too, beside a provider of its own module. */
export function keepRepeatedTokens(application: Application): void {
  const { byToken, leftovers } = application;
  for (const [key, providers] of byToken) {
    if (providers.length === 1) continue;
    const consumers = (application.consumers.get(key) ?? []).map(({ provider }) => provider);
    const modules = providers.map((each) => application.moduleOf(each));
    const isPrivate =
      new Set(modules).size === modules.length &&
      modules.every(({ exports }) => exports.every(({ token }) => token?.key !== key)) &&
      consumers.every((each) => each && application.moduleOf(each).byToken.has(key));
    const group = { at: providers[0]!.at };
    if (isPrivate) for (const each of [...providers, ...consumers]) leftovers.keepWith(each!, group);
    else leftovers.keep(group, undefined);
    for (const each of providers)
      leftovers.keepWith(group, each, {
        at: each.at,
        reason: "several modules provide its token, and a mount could give a consumer the wrong one",
        remedy: "Provide it in one module, and export it from there.",
      });
  }
}

/** Keeps each provider that would be seen by other code than before, or would itself get another dependency. */
export function keepUnreachableDependencies(application: Application): void {
  const { context, leftovers, byToken } = application;
  for (const module of application.modules) {
    const exports = new Map(module.exports.map((each) => [each.token?.key, each]));
    for (const provider of application.candidatesOf(module)) {
      const { at, token, recipe } = provider;
      const keep = (reason: string, remedy: string): void => leftovers.keep(provider, { at, reason, remedy });
      if (module.byToken.get(token.key)!.length > 1)
        keep("its module lists its token twice", "List it once.");
      if (exports.get(token.key)?.isInList === false)
        keep(
          "it is exported through a list that is written elsewhere",
          "Name it in the module's own exports.",
        );
      if (module.declared && !exports.has(token.key) && application.isOptionalElsewhere(provider))
        keep(
          "a mount would show it to another module, which asks for it as optional",
          "Export it, or give it another token.",
        );

      for (const request of requestsOf(context, provider)) {
        const [own] = module.byToken.get(request.token?.key ?? "") ?? [];
        const problem = dependencyProblemOf(application, provider, request, own);
        if (problem) leftovers.keep(provider, problem);
        if (!own || !module.declared) continue;
        // What stays reaches the mount through the module's exports, and starts after the mount does.
        const needsItsHooks =
          hasHooks(context, provider) && (own.recipe.kind === "unknown" || hasHooks(context, own));
        const isAmbiguous =
          byToken.get(own.token.key)!.length > 1 ||
          packageOf(own.token) !== undefined ||
          application.isOptionalElsewhere(own);
        if (needsItsHooks || isAmbiguous || own.lifetime === "transient" || recipe.kind === "alias")
          leftovers.keepWith(own, provider, followsFrom(at, `it depends on ${own.token.label}, which stays`));
      }
    }
  }
}

/** `own` is the provider of the request's token in the same module. */
function dependencyProblemOf(
  application: Application,
  provider: Provider,
  request: Request,
  own: Provider | undefined,
): Problem | undefined {
  if (provider.recipe.kind === "alias" && (own?.lifetime !== "singleton" || own.recipe.kind === "alias"))
    return {
      at: provider.at,
      reason: "it is another token for something that is not a singleton of its own module",
      remedy: "Nothing. It can be injected as before.",
    };
  const elsewhere =
    own || !application.moduleOf(provider).declared
      ? []
      : (application.byToken.get(request.token?.key ?? "") ?? []);
  // A mount takes one instance for all of its components.
  if (elsewhere.some(({ lifetime }) => lifetime === "transient"))
    return {
      at: request.at,
      reason: "it needs its own instance of another module's transient provider",
      remedy: "List that provider in this module too, or make it a singleton.",
    };
  return undefined;
}
