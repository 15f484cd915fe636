import type * as t from "@babel/types";
import { stringOf, typeOf } from "../../../babel-plugin/src/syntax.js";
import { type Codebase, isExternal } from "../code/codebase.js";
import {
  booleanOf,
  entriesOf,
  itemsOf,
  methodCallOn,
  methodOf,
  typeArgumentOf,
} from "../code/expressions.js";
import { type File, isFunction, type Located } from "../code/file.js";
import { type Provider, type Recipe, type Request, requestFor, type Token } from "../model.js";
import { classRecipeOf, hooksOf, inlineFunctionOf } from "../recipes.js";
import { tokenOf } from "../tokens.js";
import type { Call, ContainerLibrary, Reader, Settings } from "./library.js";

const PACKAGE = "inversify";

/** Reads the methods of InversifyJS 6, 7 and 8 alike. */
export const inversify: ContainerLibrary = {
  name: "InversifyJS",
  package: PACKAGE,
  files: /\/(inversify[^/]*|@inversifyjs\/[^/]+)\/(lib|dts)\//,
  containerType: /^(interfaces\.)?Container$/,
  classDecorators: ["injectable", "injectFromBase", "injectFromHierarchy"],
  isDecorator: ({ specifier }) => specifier === PACKAGE,
  initDecorator: "postConstruct",
  disposeDecorator: "preDestroy",
  lastWins: false,
  awaitsPromises: true,
  disposesTransients: false,
  actions: {
    bind: "register",
    ...actions("resolve", "get getAsync getAll getAllAsync getNamed getNamedAsync getTagged getTaggedAsync"),
    ...actions(
      "resolve",
      "getAllNamed getAllNamedAsync getAllTagged getAllTaggedAsync tryGet tryGetAsync resolve",
    ),
    ...actions("dispose", "unbindAll unbindAllAsync"),
    ...actions("load", "load loadSync loadAsync"),
    ...actions(
      "touch",
      "rebind rebindSync rebindAsync unbind unbindSync unbindAsync onActivation onDeactivation",
    ),
    ...actions(
      "touch",
      "isBound isCurrentBound isBoundNamed isBoundTagged tryGetAll tryGetNamed tryGetTagged",
    ),
    ...actions("reset", "snapshot restore unload unloadSync unloadAsync register merge"),
    ...actions("reset", "applyMiddleware applyCustomMetadataReader"),
    createChild: "child",
  },

  readInjection(code, { name, args }, injection) {
    const [first] = args;
    if (name === "inject" || name === "multiInject") {
      injection.token = first && tokenOf(code, withoutLazyIdentifier(code, first));
      injection.isAll = name === "multiInject";
      return args.length === 1;
    }
    if (name === "named" || name === "tagged") {
      const isFirst = !injection.qualifier;
      injection.qualifier = qualifierOf(code, args);
      return isFirst && !!injection.qualifier;
    }
    injection.isOptional ||= name === "optional";
    injection.isUnmanaged ||= name === "unmanaged";
    return name === "optional" || name === "unmanaged" || name === "targetName";
  },

  readRequest({ code }, call) {
    const { file, node, method } = call;
    const [first, ...rest] = node.arguments.map((argument) => file.at(argument));
    const request = requestFor(call, first && tokenOf(code, first), typeArgumentOf(file, node));
    request.isAll = method.includes("All");
    request.isOptional = method.startsWith("try");
    if (/Named|Tagged/.test(method)) return withQualifier(request, qualifierOf(code, rest));
    return rest[0] ? withOptions(code, request, file, entriesOf(rest[0].node)) : request;
  },

  readRegistration(reader, call) {
    const { code, injectables } = reader;
    const { file, node } = call;
    const token = node.arguments[0] && tokenOf(code, file.at(node.arguments[0]));
    if (!token) return undefined;
    const [target, ...modifiers] = chainAfter(call);
    const recipe = target ? recipeOf(reader, target, token) : ({ kind: "unknown" } as const);
    const method = target && methodOf(target.node);
    const isScoped = /^to(Self|DynamicValue|ResolvedValue)?$/.test(method ?? "");
    const provider: Provider = {
      at: file.at((modifiers.at(-1) ?? target ?? call).node),
      token,
      recipe,
      type: typeArgumentOf(file, node),
      lifetime: method === "toService" ? "transient" : "singleton",
    };
    if (isScoped)
      provider.lifetime = inversify.lifetimeOf(
        reader,
        recipe.kind === "class" ? injectables.of(recipe.class) : undefined,
      );
    if (isScoped && provider.lifetime === "scoped") provider.isPerResolution = true;
    for (const modifier of modifiers) applyModifier(code, provider, modifier);
    return provider;
  },

  readClass: () => [],

  lifetimeOf({ code, injectables, settings }, injectable) {
    const scope =
      injectable &&
      injectables.decorationsOf(injectable.at).find(({ name }) => name === "injectable")?.args[0];
    return scope ? scopeOf(code, scope) : settings.defaultLifetime;
  },

  disposeMethodsOf: (context, provider) => hooksOf(context, provider, "disposeMethods"),

  registration: (container, token, value, { defaultLifetime }) =>
    `${container}.bind(${token}).toDynamicValue(() => ${value})${defaultLifetime === "transient" ? "" : ".inTransientScope()"}`,
  resolveMethod: (isAll) => (isAll ? "getAll" : "get"),
};

/** The options of `new Container(…)`. None if they cannot be read. */
export function settingsOf(code: Codebase, { file, node }: Located<t.NewExpression>): Settings | undefined {
  const entries = node.arguments[0] ? entriesOf(node.arguments[0]) : new Map<string, t.Node>();
  if (!entries) return undefined;
  const scope = entries.get("defaultScope");
  const autobind = entries.get("autobind") ?? entries.get("autoBindInjectable");
  return {
    defaultLifetime: scope ? scopeOf(code, file.at(scope)) : "transient",
    buildsAnyClass: booleanOf(autobind) ?? false,
  };
}

function actions<Action>(action: Action, methods: string): Record<string, Action> {
  return Object.fromEntries(methods.split(" ").map((method) => [method, action]));
}

/** The request scope, and any scope that cannot be read, count as `scoped`. */
function scopeOf(code: Codebase, at: Located): Provider["lifetime"] {
  const value = code.valueOf(at);
  const name = isExternal(value) ? value.name.split(".").at(-1) : stringOf(value.node);
  return name === "Singleton" ? "singleton" : name === "Transient" ? "transient" : "scoped";
}

/** The `A` of `new LazyServiceIdentifier(() => A)`, which only puts off reading the token. */
function withoutLazyIdentifier(code: Codebase, at: Located): Located {
  const { file, node } = at;
  if (node.type !== "NewExpression" || !code.exportNameOf(file.at(node.callee), PACKAGE)) return at;
  const [thunk] = node.arguments;
  return thunk && isFunction(thunk) ? file.at(thunk.body) : at;
}

/** A name, or the key and the value of a tag, as one token. */
function qualifierOf(code: Codebase, args: readonly Located[]): Token | undefined {
  const parts = args.map((argument) => tokenOf(code, argument));
  if (parts.length === 0 || !parts.every((part) => !!part)) return undefined;
  const last = parts.at(-1)!;
  const label = last.key.startsWith("literal") ? parts.map((part) => part.label).join(" ") : last.label;
  return { ...last, key: parts.map(({ key }) => key).join("="), label };
}

const withQualifier = (request: Request, qualifier: Token | undefined): Request =>
  qualifier ? { ...request, qualifier } : { ...request, token: undefined };

/** Applies `{ name, optional }`. With any other option, the request cannot be read. */
function withOptions(
  code: Codebase,
  request: Request,
  file: File,
  options: Map<string, t.Node> | undefined,
): Request {
  const [name, optional] = [options?.get("name"), options?.get("optional")];
  const isOptional = optional ? booleanOf(optional) : false;
  const isKnown =
    options && [...options.keys()].every((key) => /^(name|optional|isMultiple|serviceIdentifier)$/.test(key));
  if (!isKnown || isOptional === undefined) return { ...request, token: undefined };
  const read = { ...request, isOptional, isAll: booleanOf(options.get("isMultiple")) ?? request.isAll };
  return name ? withQualifier(read, qualifierOf(code, [file.at(name)])) : read;
}

/** The calls that follow `bind(…)` in one expression. */
function chainAfter({ file, node }: Pick<Call, "file" | "node">): Located<t.CallExpression>[] {
  const next = methodCallOn(file, node);
  return next ? [file.at(next), ...chainAfter(file.at(next))] : [];
}

function recipeOf(reader: Reader, { file, node }: Located<t.CallExpression>, token: Token): Recipe {
  const [first, second] = node.arguments.map((argument) => file.at(argument));
  const method = methodOf(node);
  if (method === "toSelf") return classRecipeOf(reader, token.at, PACKAGE);
  if (!first) return { kind: "unknown" };
  switch (method) {
    case "to":
      return classRecipeOf(reader, first, PACKAGE);
    case "toConstantValue":
    case "toConstructor":
    case "toFunction":
      return reader.value(first);
    case "toDynamicValue":
    case "toFactory":
    case "toProvider":
      return reader.factory(first);
    case "toService":
      return { kind: "alias", target: requestFor(first, tokenOf(reader.code, first)) };
    case "toResolvedValue":
      return resolvedValueOf(reader.code, first, second ? itemsOf(second.node) : []);
    default:
      return { kind: "unknown" };
  }
}

function resolvedValueOf(code: Codebase, factory: Located, items: readonly t.Node[] | undefined): Recipe {
  const { file } = factory;
  const args = items?.map((item, index) => {
    const options = entriesOf(item);
    const param = inlineFunctionOf(factory)?.params[index];
    const type = param?.type === "Identifier" ? typeOf(param.typeAnnotation) : undefined;
    const token = tokenOf(code, file.at(options?.get("serviceIdentifier") ?? item));
    const request = requestFor(file.at(item), token, type && file.at(type));
    return options ? withOptions(code, request, file, options) : request;
  });
  return args ? { kind: "factory", code: factory, args, calls: [] } : { kind: "unknown" };
}

function applyModifier(code: Codebase, provider: Provider, at: Located<t.CallExpression>): void {
  const method = methodOf(at.node) ?? "";
  const args = at.node.arguments.map((argument) => at.file.at(argument));
  const qualifier = /^when(Target)?(Named|Tagged)$/.test(method) ? qualifierOf(code, args) : undefined;
  const scope = /^in(Singleton|Transient|Request)Scope$/.exec(method)?.[1];
  if (scope) {
    provider.lifetime = scope === "Singleton" ? "singleton" : "transient";
    provider.isPerResolution = scope === "Request";
  } else if (qualifier) provider.qualifier = qualifier;
  else if (method === "whenDefault" || method === "whenTargetIsDefault") provider.qualifier = null;
  else if (method === "onDeactivation") provider.onDispose = args[0];
  else if (method.startsWith("when")) provider.isContextual = true;
  else
    provider.problem = {
      at: provider.at,
      reason: `${method} has no counterpart`,
      remedy: "Do that work in a @cached getter, which can call build(this, Class) and wrap the result.",
    };
}
