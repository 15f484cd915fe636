import { isExternal } from "../../code/codebase.js";
import { contains, type Located } from "../../code/file.js";
import { followsFrom, type Item } from "../../leftovers.js";
import type { Provider, Request } from "../../model.js";
import { hooksOf, requestsOf } from "../../recipes.js";
import type { Plan } from "../plan.js";

/** Keeps what could be read before the root module exists, and what the root module's file cannot import. */
export function keepByLoadOrder(plan: Plan): void {
  const { survey, graph, layout, leftovers } = plan;
  const loads = new Set(survey.blocks.all().map(({ wrapper }) => wrapper?.call));
  const passes = survey.flow.passes.filter(({ file, node }) => !loads.has(file.parentOf(node) as never));
  const earlyPass = passes.find((at) => isOutOfReach(plan, at));

  for (const use of survey.uses) {
    const place = use.receiver === "root" ? use.at : use.receiver === "passed" ? earlyPass : undefined;
    if (!place || !isOutOfReach(plan, place)) continue;
    leftovers.keep(use, {
      at: use.at,
      reason: layout.isTooEarly(place)
        ? "it may run before the module is created"
        : "the module's file imports this one, so this one cannot use the module",
      remedy: "Inject the dependency instead of resolving it here.",
    });
    if (use.request && !isInInstanceCode(place)) keepAllBehind(plan, use, [use.request]);
  }
  if (earlyPass)
    leftovers.keep(plan.container, {
      at: earlyPass,
      reason: "it is passed on before the module can exist",
      remedy: "Pass the module's members instead.",
    });
  for (const { at } of survey.children)
    if (isOutOfReach(plan, at))
      leftovers.keep(plan.scopes, {
        at,
        reason: "the module's file imports this one",
        remedy: "Make the child container in a file that no provider imports.",
      });

  const direct = new Set(
    survey.uses.filter(({ receiver }) => receiver !== "root").map(({ request }) => request?.token?.key),
  );
  for (const provider of plan.allProviders()) {
    const { recipe, token, at } = provider;
    // What stays is registered before the module exists, and its value is evaluated then.
    if (recipe.kind === "value" && survey.sites.has(provider)) keepAllBehind(plan, provider, recipe.calls);
    if (!isHiddenFromRoot(plan, provider)) continue;
    const isSimple =
      graph.implicit.has(provider) &&
      provider.lifetime === "transient" &&
      hooksOf(plan.context, provider, "initMethods").length === 0;
    if (isSimple && graph.consumersOf(token.key).length === 0 && !direct.has(token.key) && !plan.isOpen())
      plan.builtInPlace.add(provider);
    else
      leftovers.keep(provider, {
        at,
        reason:
          "the module cannot import its class, which is local, or in a file that leads to a use of the container",
        remedy: "Move the class to a file of its own, and inject what it resolves.",
      });
  }

  // A file that imports the container cannot be imported by the container's file while it still needs it.
  for (const block of layout.nested) {
    if (isExternal(survey.root) || block.file === layout.root.file || !layout.loadingRoot.has(block.file))
      continue;
    for (const provider of block.providers)
      leftovers.keepWith(
        plan.container,
        provider,
        followsFrom(provider.at, "its file imports the container, which stays"),
      );
  }
}

/** Whether the root module's file cannot name a provider's class. */
export function isHiddenFromRoot({ layout, survey }: Plan, provider: Provider): boolean {
  const { recipe } = provider;
  if (recipe.kind !== "class" || isExternal(recipe.class) || survey.sites.has(provider)) return false;
  return !recipe.class.isTopLevel || layout.unsafeToImport.has(recipe.class.file);
}

/** Whether the root module may not exist yet when some code runs, or its file could not be imported there. */
function isOutOfReach({ layout }: Plan, at: Located): boolean {
  if (at.file === layout.root.file) return layout.isTooEarly(at);
  return layout.loadedByRoot.has(at.file) && !(layout.loadingRoot.has(at.file) && isInInstanceCode(at));
}

/** Whether some code runs only for an instance of a class, and so not while files are loaded. */
function isInInstanceCode({ file, node }: Located): boolean {
  return file.ancestorsOf(node).some((each) => {
    const code =
      each.type === "ClassMethod" ? each.body : each.type === "ClassProperty" ? each.value : undefined;
    return !!code && !(each as { static?: boolean }).static && contains(code, node);
  });
}

/** If `cause` stays, so does all that its requests lead to. */
function keepAllBehind({ graph, leftovers, context }: Plan, cause: Item, requests: readonly Request[]): void {
  const behind = new Set(requests.flatMap((request) => graph.answersTo(request)));
  for (const provider of behind) {
    leftovers.keepWith(cause, provider, {
      at: cause.at,
      reason: "this code may need it before the module exists",
      remedy: "It can move once this code has.",
    });
    for (const next of requestsOf(context, provider).flatMap((request) => graph.answersTo(request)))
      behind.add(next);
  }
}
