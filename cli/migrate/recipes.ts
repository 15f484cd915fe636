import { isBuiltin } from "node:module";
import type * as t from "@babel/types";
import { unwrap } from "../../babel-plugin/src/syntax.js";
import { cycleProblemOf } from "./classes/cycles.js";
import { type Codebase, type Definition, isExternal } from "./code/codebase.js";
import { isExport, usesThis } from "./code/expressions.js";
import { isFunction, type Located } from "./code/file.js";
import type { Context } from "./context.js";
import {
  type Injectable,
  injectionsOf,
  lineageOf,
  type Problem,
  type Provider,
  type Recipe,
  type Request,
} from "./model.js";
import { classOf } from "./tokens.js";

/** The recipe for an expression that should be a class. */
export function classRecipeOf({ code, facts }: Context, name: Located, library: string): Recipe {
  const type = classOf(code, name);
  if (!type) return { kind: "unknown" };
  // The dependencies of a package's class cannot be seen, so it must be certain that it has none.
  const isPlain = !isExternal(type) || isBuiltin(type.specifier) || facts.isPlainClass(name, library);
  return isPlain ? { kind: "class", class: type, name } : { kind: "unknown" };
}

export function injectableOf({ injectables }: Context, { recipe }: Provider): Injectable | undefined {
  return recipe.kind === "class" ? injectables.of(recipe.class) : undefined;
}

/** All that a provider asks for. */
export function requestsOf(context: Context, provider: Provider): readonly Request[] {
  const { recipe } = provider;
  switch (recipe.kind) {
    case "class":
      return injectionsOf(injectableOf(context, provider));
    case "alias":
      return [recipe.target];
    case "value":
      return recipe.calls;
    case "factory":
      return [...recipe.args, ...recipe.calls];
    case "unknown":
      return [];
  }
}

/** The asynchronous providers that an asynchronous one must wait for, besides those that its factory awaits itself. */
export function awaitedBehind(
  context: Context,
  provider: Provider,
  answersTo: (request: Request) => readonly Provider[],
): Provider[] {
  if (!provider.isAsync) return [];
  const dependenciesOf = (each: Provider): Provider[] => requestsOf(context, each).flatMap(answersTo);
  const behind = new Set(
    dependenciesOf(provider).filter(({ isAsync }) => !isAsync || provider.recipe.kind === "class"),
  );
  for (const each of behind) if (!each.isAsync) for (const next of dependenciesOf(each)) behind.add(next);
  return [...behind].filter(({ isAsync }) => isAsync);
}

/** The parts of a registration that its member has a copy of. */
export function copiedPartsOf({ recipe, onDispose }: Provider): t.Node[] {
  return ["code" in recipe ? recipe.code.node : [], onDispose?.node ?? []].flat();
}

/** The function of a factory, if it is written in place. */
export function inlineFunctionOf({ node }: Located): t.Function | undefined {
  const inner = unwrap(node);
  return isFunction(inner) ? inner : undefined;
}

/** The methods that the old injector calls on a provider's instance at the start, or at the end. */
export function hooksOf(
  context: Context,
  provider: Provider,
  kind: "initMethods" | "disposeMethods",
): string[] {
  return [...new Set(lineageOf(injectableOf(context, provider)).flatMap((each) => each[kind]))];
}

/** Whether a provider's value, the result of its factory, or that of a start-up method is a promise. */
export function givesPromise(context: Context, provider: Provider): boolean {
  const { facts } = context;
  const { recipe } = provider;
  if (recipe.kind === "value") return facts.isPromise(facts.typeOf(recipe.code));
  if (recipe.kind === "factory")
    return !!inlineFunctionOf(recipe.code)?.async || facts.isPromise(facts.resultOf(recipe.code));
  if (recipe.kind !== "class") return false;
  return hooksOf(context, provider, "initMethods").some((name) =>
    facts.isPromise(facts.resultOfMethod(facts.instanceOf(recipe.name), name)),
  );
}

/** What keeps a provider from becoming a member of a module, whichever library it is from. */
export function recipeProblemOf(context: Context, provider: Provider): Problem | undefined {
  const { at, recipe, onDispose } = provider;
  if (recipe.kind === "unknown")
    return {
      at,
      reason: "its class or its factory cannot be read from here",
      remedy: "Name one of the project's classes, or write the factory in place.",
    };
  const code = [onDispose, "code" in recipe ? recipe.code : undefined].filter((each) => !!each);
  const bodies = code.map((each) => inlineFunctionOf(each)?.body ?? each.node);
  if (bodies.some(usesThis) || code.some((each) => inlineFunctionOf(each)?.generator))
    return { at, reason: "its code uses `this`, `arguments` or `yield`", remedy: "Write it without them." };
  const unknown = requestsOf(context, provider).find(({ token }) => !token);
  if (unknown && recipe.kind !== "class")
    return {
      at: unknown.at,
      reason: "this token is known only at run time",
      remedy: "Use a class or a constant as the token.",
    };

  const injectable = injectableOf(context, provider);
  if (!injectable) return undefined;
  const lineage = lineageOf(injectable);
  for (const owner of lineage) {
    const used = new Set(injectionsOf(injectable));
    for (const injection of [...(owner.parameters ?? []), ...owner.fields].filter((each) => used.has(each))) {
      const problem =
        context.injectables.injectionProblemOf(injection) ?? cycleProblemOf(context.code, owner, injection);
      if (problem) return problem;
      if (owner.decorators.length === 0)
        return {
          at: injection.at,
          reason: `${owner.name} has parameters and no decorator`,
          remedy: "Decorate the class, so that the injector fills them.",
        };
    }
  }
  return undefined;
}

/**
 * A place where a class is handed to other code, which may ask the old injector to build it.
 * `isUnderstood` tells the places that the migration has read.
 */
export function handOverOf(
  code: Codebase,
  type: Definition,
  isUnderstood: (at: Located) => boolean,
): Located | undefined {
  return code.referencesTo(type).find((at) => {
    const { file } = at;
    const node = file.withAssertions(at.node);
    const parent = file.parentOf(node)!;
    const isHarmless =
      parent.type.startsWith("TS") ||
      /^(Member|Binary)Expression$|^Class(Declaration|Expression)$/.test(parent.type) ||
      (parent.type === "NewExpression" && parent.callee === node);
    return !isHarmless && !isExport(at) && !isUnderstood(file.at(node));
  });
}
