import type * as t from "@babel/types";
import { keyOf, pathOf, typeOf } from "../../../babel-plugin/src/syntax.js";
import { accessOf } from "../classes/write.js";
import { type Definition, isExternal } from "../code/codebase.js";
import { isFunction, type Located } from "../code/file.js";
import type { Context } from "../context.js";
import type { Editor } from "../editing/editor.js";
import { indented, listText } from "../editing/style.js";
import { lineageOf, type Provider, type Recipe, type Request } from "../model.js";
import { hooksOf, injectableOf, inlineFunctionOf } from "../recipes.js";
import { factoryBodyOf } from "./factories.js";
import { valueTypeOf } from "./types.js";

/** The module that a member is written for. */
export interface Surroundings {
  readonly context: Context;
  readonly editor: Editor;
  /** The expression by which the module's own code gets what a request asks for. */
  read(request: Request): string;
  /** Whether that expression gives a promise of the value. */
  isAwaited(request: Request): boolean;
  /** Expressions for the promises that must be settled before a provider's dependencies can be built. */
  prerequisitesOf(provider: Provider): string[];
  /** The type that a provider's member is declared with. None if that is the type of its value. */
  declaredTypeOf(provider: Provider): Located | undefined;
  /** How the old injector cleans up after a provider. None if the program never asks it to. */
  cleanUpOf(provider: Provider): CleanUp | undefined;
}

/** The methods to call on the value. `byClass` is set if the class gets a `Symbol.asyncDispose` that calls them. */
export interface CleanUp {
  readonly methods: readonly string[];
  readonly byClass: boolean;
}

/** How the member for a value gets it, if not from an initializer that is the value's own code. */
export interface Evaluation {
  /** The member is a getter, which runs at its first read. */
  readonly isLazy?: boolean;
  /** The name of a constant that has the value. */
  readonly constant?: string | undefined;
}

/** The text of the member that stands for a provider. */
export function memberFor(
  module: Surroundings,
  provider: Provider,
  name: string,
  { isLazy, constant }: Evaluation = {},
): string {
  const { editor } = module;
  const { recipe } = provider;
  const type = module.declaredTypeOf(provider);
  const { end } = editor.style;
  switch (recipe.kind) {
    case "class":
      return classMember(module, provider, recipe, name);
    case "alias":
      return getter(module, provider, name, `return ${module.read(recipe.target)}${end}`, undefined);
    case "value": {
      const value =
        constant ??
        editor.copy(recipe.code, new Map(recipe.calls.map((call) => [call.at.node, module.read(call)])));
      if (isLazy || provider.onDispose) return getter(module, provider, name, `return ${value}${end}`, type);
      return `${name}${type ? `: ${typeText(editor, provider, type)}` : ""} = ${value}${end}`;
    }
    case "factory": {
      const returnType = typeOf(inlineFunctionOf(recipe.code)?.returnType);
      const declared = provider.isAsync
        ? undefined
        : (type ?? (returnType && recipe.code.file.at(returnType)));
      return getter(module, provider, name, factoryBodyOf(module, provider, recipe), declared);
    }
    case "unknown":
      throw new Error("A provider that cannot be read was not left with the old injector.");
  }
}

/** A class as a type. Its type parameters are left open, as the old injector left them. */
export function classTypeOf(editor: Editor, type: Definition, written: Located): string {
  const declared = isExternal(type) ? undefined : (type.node as t.ClassDeclaration).typeParameters;
  const required =
    declared?.type === "TSTypeParameterDeclaration" ? declared.params.filter((each) => !each.default) : [];
  const name = editor.import(type, true, pathOf(written.node)?.at(-1));
  const count = isExternal(type) ? editor.facts.typeParameterCountOf(written) : required.length;
  return count > 0 ? `${name}<${Array(count).fill("any").join(", ")}>` : name;
}

/** The text of a declared type, which may be the class that is the provider's token. */
export function typeText(editor: Editor, { token }: Provider, type: Located): string {
  return type === token.at ? classTypeOf(editor, token.class!, type) : editor.copy(type);
}

function classMember(
  module: Surroundings,
  provider: Provider,
  recipe: Recipe & { kind: "class" },
  name: string,
): string {
  const { context, editor } = module;
  const { end, indent } = editor.style;
  const { lifetime } = provider;
  const stated = module.declaredTypeOf(provider);
  const initMethods = hooksOf(context, provider, "initMethods");

  if (initMethods.length === 0 && disposeOptionOf(module, provider) === undefined) {
    const built = classTypeOf(editor, recipe.class, recipe.name);
    const base = stated ? typeText(editor, provider, stated) : built;
    const type = base === built ? built : `${editor.ours("Make")}<${base}, ${built}>`;
    return `declare ${name}: ${lifetime === "transient" ? `${editor.ours("Transient")}<${type}>` : type}${end}`;
  }

  const built = `${editor.ours("build")}(this, ${editor.import(recipe.class, false, pathOf(recipe.name.node)?.at(-1))})`;
  if (initMethods.length === 0) return getter(module, provider, name, `return ${built}${end}`, stated);
  const wait = provider.isAsync ? "await " : "";
  const statements = [
    ...module.prerequisitesOf(provider).map((promise) => `await ${promise}`),
    `const instance = ${built}`,
    ...initMethods.map((method) => `${wait}instance${methodAccessOf(module, provider, method)}()`),
    "return instance",
  ];
  const body = statements.map((statement) => statement + end).join("\n");
  if (!provider.isAsync) return getter(module, provider, name, body, stated);
  return getter(
    module,
    provider,
    name,
    `return (async () => {\n${indented(body, indent)}\n})()${end}`,
    undefined,
  );
}

function getter(
  module: Surroundings,
  provider: Provider,
  name: string,
  body: string,
  type: Located | undefined,
): string {
  const { editor } = module;
  const head = `get ${name}()${type ? `: ${typeText(editor, provider, type)}` : ""}`;
  const text = `${head} {\n${indented(body, editor.style.indent)}\n}`;
  if (provider.lifetime === "transient") return text;
  if (type) editor.allowInDecoratedSignature(type);
  const dispose = disposeOptionOf(module, provider);
  const options = [provider.isAsync && "awaited: true", dispose && `dispose: ${dispose}`].filter(
    (each) => typeof each === "string",
  );
  return `@${editor.ours("cached")}${options.length > 0 ? `(${listText(editor.style, "{}", options)})` : ""}\n${text}`;
}

/** The option that makes `dispose` do to a value what the old injector did. None if it does so unasked. */
function disposeOptionOf(module: Surroundings, provider: Provider): string | undefined {
  const { context, editor } = module;
  const { facts } = context;
  const { recipe, onDispose, lifetime } = provider;
  if (lifetime === "transient") return undefined;
  const cleanUp = module.cleanUpOf(provider);
  const methods = (cleanUp?.methods ?? []).map((name) => `value${methodAccessOf(module, provider, name)}()`);
  if (onDispose && methods.length === 0) return editor.copy(onDispose);
  if (onDispose) {
    const takesValue = !isFunction(onDispose.node) || onDispose.node.params.length > 0;
    methods.unshift(`(${editor.copy(onDispose)})(${takesValue ? "value" : ""})`);
  } else if (cleanUp?.byClass) return undefined;
  if (methods.length === 1) return `(value) => ${methods[0]}`;
  if (methods.length > 1)
    return `async (value) => {\n${indented(methods.map((call) => `await ${call}${editor.style.end}\n`).join(""), editor.style.indent)}}`;
  if (!cleanUp) return undefined;
  // `dispose` would call the value's own dispose method, which the old injector never did.
  const type = valueTypeOf(context, provider);
  const mayBeDisposable =
    recipe.kind !== "class" &&
    (facts.isUnknown(type) || facts.has(type, "dispose") || recipe.kind === "alias");
  return mayBeDisposable || facts.isDisposable(type) ? "false" : undefined;
}

function methodAccessOf({ context, editor }: Surroundings, provider: Provider, name: string): string {
  const method = lineageOf(injectableOf(context, provider))
    .flatMap(({ at }) => at.node.body.body)
    .find((member): member is t.ClassMethod => member.type === "ClassMethod" && keyOf(member) === name);
  return accessOf(editor, name, !!method?.accessibility && method.accessibility !== "public");
}
