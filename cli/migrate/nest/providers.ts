import type * as t from "@babel/types";
import { pathOf, typeOf } from "../../../babel-plugin/src/syntax.js";
import { isExternal } from "../code/codebase.js";
import { booleanOf, entriesOf, itemsOf } from "../code/expressions.js";
import type { Located } from "../code/file.js";
import type { Context } from "../context.js";
import { lineageOf, type Provider, type Recipe, requestFor } from "../model.js";
import { classRecipeOf, givesPromise, inlineFunctionOf } from "../recipes.js";
import { nestTokenOf, PACKAGE } from "./dialect.js";

/** Reads an entry of a `providers` list. `value` is what it stands for. None if not even its token can be read. */
export function readProvider(context: Context, entry: Located, value: Located): Provider | undefined {
  const { code } = context;
  const entries = entriesOf(value.node);
  const partOf = (key: string): Located | undefined =>
    entries?.has(key) ? value.file.at(entries.get(key)!) : undefined;
  const token = entries
    ? partOf("provide") && nestTokenOf(code, partOf("provide")!)
    : nestTokenOf(code, entry);
  if (!token || (!entries && !token.class)) return undefined;

  const recipe = entries ? recipeOf(context, partOf) : classRecipeOf(context, entry, PACKAGE);
  const lifetime = lifetimeOf(context, partOf("scope") ?? classScopeOf(context, recipe));
  const provider: Provider = { at: entry, token, recipe, type: undefined, lifetime };
  return { ...provider, isAsync: givesPromise(context, provider) };
}

function recipeOf(context: Context, partOf: (key: string) => Located | undefined): Recipe {
  const [useClass, useValue, useExisting, useFactory, inject] = [
    "useClass",
    "useValue",
    "useExisting",
    "useFactory",
    "inject",
  ].map(partOf);
  if (useClass) return classRecipeOf(context, useClass, PACKAGE);
  if (useValue) return { kind: "value", code: useValue, calls: [] };
  if (useExisting)
    return { kind: "alias", target: requestFor(useExisting, nestTokenOf(context.code, useExisting)) };
  const items = inject ? itemsOf(inject.node) : [];
  const inline = useFactory && inlineFunctionOf(useFactory);
  if (!useFactory || !items || !(inline ?? pathOf(useFactory.node))) return { kind: "unknown" };
  const { file } = useFactory;
  const args = items.map((item, index) => {
    const options = entriesOf(item);
    const param = inline?.params[index];
    const type = param?.type === "Identifier" ? typeOf(param.typeAnnotation) : undefined;
    const request = requestFor(
      file.at(item),
      nestTokenOf(context.code, file.at(options?.get("token") ?? item)),
      type && file.at(type),
    );
    return {
      ...request,
      isOptional: options?.has("optional") ? booleanOf(options.get("optional")) !== false : false,
    };
  });
  return { kind: "factory", code: useFactory, args, calls: [] };
}

/** The `scope` of the nearest `@Injectable(…)` of a class, or its whole argument if that cannot be read. */
function classScopeOf({ injectables }: Context, recipe: Recipe): Located | undefined {
  const lineage = recipe.kind === "class" ? lineageOf(injectables.of(recipe.class)) : [];
  const [options] = lineage.flatMap(({ at }) => injectables.decorationsOf(at))[0]?.args ?? [];
  const entries: Map<string, t.Node> | undefined = entriesOf(options?.node);
  return entries ? entries.get("scope") && options!.file.at(entries.get("scope")!) : options;
}

/** The request scope, and any scope that cannot be read, count as `scoped`. */
function lifetimeOf({ code }: Context, scope: Located | undefined): Provider["lifetime"] {
  if (!scope) return "singleton";
  const value = code.valueOf(scope);
  const name = isExternal(value) ? value.name : undefined;
  return name === "Scope.DEFAULT" ? "singleton" : name === "Scope.TRANSIENT" ? "transient" : "scoped";
}
