import type { Context } from "../context.js";
import { followsFrom, type Leftovers } from "../leftovers.js";
import { type Injectable, lineageOf, type Provider } from "../model.js";
import { declarationOf } from "../code/expressions.js";
import { handOverOf, injectableOf } from "../recipes.js";
import type { Located } from "../code/file.js";

/** The classes that have a decorator of the old library. */
export function decoratedClasses({ injectables }: Context): Injectable[] {
  return injectables.all().filter(({ decorators }) => decorators.length > 0);
}

/** A class works with one injector or the other, so it moves only together with all of its providers. */
export function linkClasses(context: Context, providers: readonly Provider[], leftovers: Leftovers): void {
  for (const injectable of decoratedClasses(context)) {
    if (injectable.problem) leftovers.keep(injectable, injectable.problem);
    for (const base of lineageOf(injectable.base).filter(({ decorators }) => decorators.length > 0)) {
      leftovers.keepWith(injectable, base);
      if (hasInjections(base))
        leftovers.keepWith(
          base,
          injectable,
          followsFrom(injectable.at, `it extends ${base.name}, which stays`),
        );
    }
  }
  for (const provider of providers) {
    for (const [index, each] of lineageOf(injectableOf(context, provider)).entries()) {
      if (each.decorators.length === 0) continue;
      leftovers.keepWith(provider, each);
      if (index > 0 && !hasInjections(each)) continue;
      const isListed = index === 0 && !!each.problem;
      leftovers.keepWith(
        each,
        provider,
        isListed ? undefined : followsFrom(provider.at, `the class ${each.name} stays`),
      );
    }
  }
}

/** Keeps each class that is handed to other code, which may ask the old injector to build it. */
export function keepHandedOverClasses(
  context: Context,
  leftovers: Leftovers,
  isUnderstood: (at: Located) => boolean,
): void {
  for (const injectable of decoratedClasses(context)) {
    const declared = declarationOf(context.code, injectable.at);
    const at = declared && handOverOf(context.code, declared, isUnderstood);
    if (!at) continue;
    leftovers.keep(injectable, {
      at,
      reason: "it is handed to code that may ask the old injector to build it",
      remedy:
        "Nothing, if a framework builds it. Otherwise make it a @component, and pass an instance from the module.",
    });
  }
}

const hasInjections = ({ parameters = [], fields, initMethods, disposeMethods }: Injectable): boolean =>
  parameters.length + fields.length + initMethods.length + disposeMethods.length > 0;
