import type * as t from "@babel/types";
import { keyOf, pathOf, unwrap } from "../../../babel-plugin/src/syntax.js";
import { type Codebase, isExternal } from "../code/codebase.js";
import { booleanOf, entriesOf, itemsOf, typeArgumentOf } from "../code/expressions.js";
import { isFunction, type Located } from "../code/file.js";
import { lineageOf, type Provider, type Recipe, requestFor } from "../model.js";
import { classRecipeOf, injectableOf } from "../recipes.js";
import { classOf, tokenOf } from "../tokens.js";
import type { ContainerLibrary, Reader } from "./library.js";

const PACKAGE = "tsyringe";

const LIFETIMES: Readonly<Record<string, Provider["lifetime"]>> = {
  "Lifecycle.Transient": "transient",
  "Lifecycle.Singleton": "singleton",
  "Lifecycle.ContainerScoped": "scoped",
};

const CACHING_FACTORIES: Readonly<Record<string, Provider["lifetime"]>> = {
  instanceCachingFactory: "singleton",
  instancePerContainerCachingFactory: "scoped",
};

/** A provider without its token and its place. */
type Details = Pick<Provider, "recipe" | "lifetime" | "problem" | "isPerResolution">;

export const tsyringe: ContainerLibrary = {
  name: "tsyringe",
  package: PACKAGE,
  files: /\/tsyringe\/dist\//,
  containerType: /^DependencyContainer$/,
  classDecorators: ["injectable", "singleton", "scoped"],
  isDecorator: ({ specifier, name }) => specifier === PACKAGE && name !== "registry",
  lastWins: true,
  awaitsPromises: false,
  disposesTransients: true,
  actions: {
    register: "register",
    registerSingleton: "register",
    registerInstance: "register",
    registerType: "register",
    resolve: "resolve",
    resolveAll: "resolve",
    dispose: "dispose",
    createChildContainer: "child",
    isRegistered: "touch",
    beforeResolution: "touch",
    afterResolution: "touch",
    clearInstances: "reset",
    reset: "reset",
  },

  readInjection(code, { name, args: [token, options] }, injection) {
    if ((name !== "inject" && name !== "injectAll") || !token) return false;
    const delayed = delayedClassOf(code, token);
    const isOptional = options ? booleanOf(entriesOf(options.node)?.get("isOptional")) : false;
    injection.token = tokenOf(code, delayed ?? token);
    injection.isDelayed = !!delayed;
    injection.isAll = name === "injectAll";
    injection.isOptional = !!isOptional;
    return isOptional !== undefined;
  },

  readRequest({ code }, call) {
    const { file, node, method } = call;
    const token = node.arguments.length === 1 ? tokenOf(code, file.at(node.arguments[0]!)) : undefined;
    return { ...requestFor(call, token, typeArgumentOf(file, node)), isAll: method === "resolveAll" };
  },

  readRegistration(reader, call) {
    const { file, node, method } = call;
    const [first, second, options] = node.arguments.map((argument) => file.at(argument));
    const token = first && tokenOf(reader.code, first);
    if (!token) return undefined;
    const target = second ?? first;
    const details: Details =
      method === "registerInstance"
        ? { recipe: reader.value(target), lifetime: "singleton" }
        : method === "register"
          ? detailsOf(reader, target, options)
          : {
              recipe: classOrAliasOf(reader, target),
              lifetime: method === "registerType" ? "transient" : "singleton",
            };
    return { at: call, token, type: typeArgumentOf(file, node), ...details };
  },

  readClass(reader, { at }) {
    const { code, injectables } = reader;
    const { file, node } = at;
    const name = file.at<t.Node>(node.id ?? node);
    const provider = (place: Located, token: Located, details: Details): Provider | undefined => {
      const found = tokenOf(code, token);
      return found && { at: place, token: found, type: undefined, ...details };
    };
    const own = injectables
      .decorationsOf(at)
      .flatMap(({ name: decorator, args: [first, second], at: place }) => {
        const recipe = classRecipeOf(reader, name, PACKAGE);
        if (decorator === "singleton") return provider(place, name, { recipe, lifetime: "singleton" });
        if (decorator === "scoped")
          return provider(place, second ?? name, { recipe, ...lifetimeOf(code, first) });
        const tokens = decorator === "injectable" ? entriesOf(first?.node)?.get("token") : undefined;
        const list = tokens ? (itemsOf(tokens) ?? [tokens]) : [];
        return list.map((token) => provider(place, file.at(token), { recipe, lifetime: "transient" }));
      });
    const listed = (node.decorators ?? []).flatMap(({ expression: call }) => {
      if (call.type !== "CallExpression" || code.exportNameOf(file.at(call.callee), PACKAGE) !== "registry")
        return [];
      return (call.arguments[0] ? (itemsOf(call.arguments[0]) ?? [call]) : []).map((item) => {
        const [token, options] = ["token", "options"].map((key) => entriesOf(item)?.get(key));
        return (
          token &&
          provider(
            file.at(item),
            file.at(token),
            detailsOf(reader, file.at(item), options && file.at(options)),
          )
        );
      });
    });
    return [...own, ...listed];
  },

  lifetimeOf: () => "transient",

  disposeMethodsOf(context, provider) {
    const { recipe } = provider;
    if (recipe.kind !== "class") return [];
    const lineage = lineageOf(injectableOf(context, provider));
    const own = lineage
      .flatMap(({ at }) => at.node.body.body)
      .find((member) => "key" in member && !member.static && keyOf(member) === "dispose");
    // tsyringe passes over a method that takes an argument.
    if (own?.type === "ClassMethod")
      return own.kind === "method" && own.params.every(({ type }) => /Assignment|Rest/.test(type))
        ? ["dispose"]
        : [];
    const mayInherit = !!own || lineage.length === 0 || !!lineage.at(-1)!.at.node.superClass;
    return mayInherit && context.facts.resultOfMethod(context.facts.instanceOf(recipe.name), "dispose")
      ? ["dispose"]
      : [];
  },

  tidyClass({ code }, { file, text }, { at: { node } }) {
    const interfaces = (node.implements ?? []) as t.TSExpressionWithTypeArguments[];
    const theirs = interfaces.filter(({ expression }) => code.exportNameOf(file.at(expression), PACKAGE));
    if (theirs.length < interfaces.length) return text.removeItems(interfaces, new Set(theirs));
    if (theirs.length === 0) return;
    const keyword = text.original.lastIndexOf("implements", theirs[0]!.start!);
    text.removeLeading({ start: keyword, end: theirs.at(-1)!.end! });
  },

  registration: (container, token, value) =>
    `${container}.register(${token}, { useFactory: () => ${value} })`,
  resolveMethod: (isAll) => (isAll ? "resolveAll" : "resolve"),
};

/** The `A` of `delay(() => A)`. */
function delayedClassOf(code: Codebase, { file, node }: Located): Located | undefined {
  if (node.type !== "CallExpression" || code.exportNameOf(file.at(node.callee), PACKAGE) !== "delay")
    return undefined;
  const [thunk] = node.arguments;
  return thunk && isFunction(thunk) ? file.at(thunk.body) : undefined;
}

function classOrAliasOf(reader: Reader, target: Located): Recipe {
  const token = classOf(reader.code, target) ? undefined : tokenOf(reader.code, target);
  return token
    ? { kind: "alias", target: requestFor(target, token) }
    : classRecipeOf(reader, target, PACKAGE);
}

/** Reads the second and third argument of `register`. */
function detailsOf(reader: Reader, provider: Located, options: Located | undefined): Details {
  const { code } = reader;
  const { file } = provider;
  const entries = entriesOf(provider.node);
  const [useClass, useValue, useToken, useFactory] = ["useClass", "useValue", "useToken", "useFactory"].map(
    (key) => {
      const node = entries?.get(key);
      return node && file.at(node);
    },
  );
  if (useValue) return { recipe: reader.value(useValue), lifetime: "singleton" };
  if (useFactory) {
    const call = unwrap(useFactory.node);
    const wrapper =
      call.type === "CallExpression" ? code.exportNameOf(file.at(call.callee), PACKAGE) : undefined;
    const lifetime = wrapper === undefined ? undefined : CACHING_FACTORIES[wrapper];
    const inner = lifetime && (call as t.CallExpression).arguments[0];
    return { recipe: reader.factory(inner ? file.at(inner) : useFactory), lifetime: lifetime ?? "transient" };
  }
  const recipe: Recipe = useToken
    ? { kind: "alias", target: requestFor(useToken, tokenOf(code, useToken)) }
    : classRecipeOf(reader, useClass ?? provider, PACKAGE);
  if (!options) return { recipe, lifetime: "transient" };
  const value = code.valueOf(options);
  const lifecycle = isExternal(value) ? undefined : entriesOf(value.node)?.get("lifecycle");
  return {
    recipe,
    ...lifetimeOf(code, lifecycle && !isExternal(value) ? value.file.at(lifecycle) : options),
  };
}

function lifetimeOf(code: Codebase, lifecycle: Located | undefined): Omit<Details, "recipe"> {
  const value = lifecycle && pathOf(lifecycle.node) && code.valueOf(lifecycle);
  const lifetime =
    value && isExternal(value) && value.specifier === PACKAGE ? LIFETIMES[value.name] : undefined;
  return lifetime ? { lifetime } : { lifetime: "transient", isPerResolution: true };
}
