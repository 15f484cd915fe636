import { keyOf } from "../../../../babel-plugin/src/syntax.js";
import { hasDefault } from "../../classes/read.js";
import { isExternal } from "../../code/codebase.js";
import { capturedBy, entriesOf, hasAwait, itemsOf } from "../../code/expressions.js";
import type { Located } from "../../code/file.js";
import type { Context } from "../../context.js";
import { type Injection, injectionsOf, lineageOf, type Problem, type Provider } from "../../model.js";
import { valueTypeOf } from "../../modules/types.js";
import { injectableOf, recipeProblemOf, requestsOf } from "../../recipes.js";
import type { Application } from "../application.js";
import { packageOf } from "../dialect.js";
import type { NestModule } from "../modules.js";

const HOOK = /^(onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown)$/;

/** Tokens whose value depends on the request, or on who asks. */
const CONTEXTUAL = /^package @nestjs\/\S+ (REQUEST|INQUIRER|CONTEXT)$/;

const MODULE_REF = "package @nestjs/core ModuleRef";

/** Keeps each provider that cannot be written as a member of a mounted module. */
export function keepProviders(application: Application): void {
  const { context, leftovers } = application;
  for (const module of application.modules) {
    const candidates = new Set(application.candidatesOf(module));
    const moduleRefProblem = moduleRefProblemOf(application, module);
    for (const provider of module.providers) {
      const problem = candidates.has(provider)
        ? (module.problem ??
          provider.problem ??
          problemOf(context, provider) ??
          recipeProblemOf(context, provider) ??
          requestProblemOf(application, provider) ??
          moduleRefProblem)
        : undefined;
      if (problem || !candidates.has(provider)) leftovers.keep(provider, problem);
    }
  }
}

/** Nest makes whatever depends on a request-scoped provider request-scoped too. */
export function keepRequestScoped({ context, leftovers, byToken, consumers }: Application): void {
  const isScoped = (provider: Provider): boolean =>
    provider.lifetime === "scoped" ||
    requestsOf(context, provider).some(({ token }) => CONTEXTUAL.test(token?.key ?? ""));
  const scoped = new Set([...byToken.values()].flat().filter(isScoped));
  for (const provider of scoped) {
    leftovers.keep(provider, {
      at: provider.at,
      reason: "it is built for each request or consumer, or depends on something that is",
      remedy: "Nothing, or declare it on the mount's request scope, and ask for it as Current<Type>.",
    });
    for (const consumer of consumers.get(provider.token.key) ?? [])
      if (consumer.provider) scoped.add(consumer.provider);
  }
}

export function hasHooks(context: Context, provider: Provider): boolean {
  const members = lineageOf(injectableOf(context, provider)).flatMap(({ at }) => at.node.body.body);
  return members.some((member) => "key" in member && HOOK.test(keyOf(member) ?? ""));
}

function problemOf(context: Context, provider: Provider): Problem | undefined {
  const { facts } = context;
  const { at, token, recipe, lifetime, isAsync } = provider;
  const problem = (reason: string, remedy: string): Problem => ({ at, reason, remedy });
  const code = "code" in recipe ? recipe.code : recipe.kind === "class" ? recipe.name : undefined;

  if (packageOf(token) !== undefined && !token.class)
    return problem(
      "its token belongs to a package, which finds it among Nest's providers",
      "Nothing. It can inject what has moved.",
    );
  if (packageOf(token) !== undefined)
    return problem(
      "its token is a package's class, which a module of that package may provide too",
      "Nothing. What has moved can inject it.",
    );
  if (isTiedToFramework(context, provider))
    return problem(
      "its decorator or its superclass ties it to the framework",
      "Nothing. It can inject what has moved.",
    );
  if (lifetime === "transient" && (recipe.kind !== "class" || hasHooks(context, provider)))
    return problem(
      "it is transient, and Nest calls hooks on each of its instances",
      "Make it a singleton, or a class without hooks.",
    );
  if (recipe.kind === "value" && (isAsync || hasAwait(recipe.code.node)))
    return problem("its value is a promise, or is awaited", "Write it as an async useFactory.");
  if (code && capturedBy(code).length > 0)
    return problem("it uses a variable of the function around it", "Move the module to the top of its file.");
  const isOwnToken = recipe.kind === "alias" || (recipe.kind === "class" && recipe.class === token.class);
  if (token.class && !isOwnToken && !facts.fits(valueTypeOf(context, provider), facts.instanceOf(token.at)))
    return problem(
      `its value does not have the type ${token.label}, which a mount checks`,
      "Make it fit the class, or use a symbol as its token.",
    );
  return undefined;
}

/** Gateways, resolvers and strategies are found by their class's decorators, or inherit injections that cannot be seen. */
function isTiedToFramework(context: Context, provider: Provider): boolean {
  const lineage = lineageOf(injectableOf(context, provider));
  if (lineage.some(({ at }) => context.injectables.hasOtherDecorators(at))) return true;
  const top = lineage.at(-1)?.at;
  if (!top?.node.superClass) return false;
  const base = context.code.definitionOf(top.file.at(top.node.superClass));
  return !base || !isExternal(base) || base.specifier.startsWith("@nestjs/");
}

function requestProblemOf(application: Application, provider: Provider): Problem | undefined {
  const { context } = application;
  const module = application.moduleOf(provider);
  const leadsToModule = ({ file, node }: Located): boolean =>
    file.referencesIn(node).some((reference) => {
      const definition = context.code.definitionOf(file.at(reference));
      if (!definition || isExternal(definition) || definition.file === module.at.file) return false;
      return application.filesLoading(module.at.file).has(definition.file);
    });

  for (const request of requestsOf(context, provider)) {
    const { at } = request;
    const token = request.token!;
    if (provider.recipe.kind === "class" && hasDefault(request as Injection))
      return {
        at,
        reason: "a module does not fill a parameter that has a default",
        remedy: "Remove the default.",
      };
    if (!module.byToken.has(token.key) && (token.call?.args ?? [token.at]).some(leadsToModule))
      return {
        at,
        reason: `the file of ${token.label} imports this provider's module, whose mount would need that token at once`,
        remedy: "Import services from their own files, and not through an index that also exports modules.",
      };
  }
  return undefined;
}

/** `ModuleRef.get` looks only among the providers of its own module, which a mount's are not. */
function moduleRefProblemOf(
  { context, consumers }: Application,
  { at, declared, providers }: NestModule,
): Problem | undefined {
  if (!declared || !consumers.has(MODULE_REF)) return undefined;
  const { code, injectables } = context;
  const controllers = itemsOf(entriesOf(at.node)!.get("controllers")) ?? [];
  const classes = [declared, ...controllers.map((each) => code.definitionOf(at.file.at(each)))];
  const requests = [
    ...classes.flatMap((each) => injectionsOf(injectables.of(each))),
    ...providers.flatMap((each) => requestsOf(context, each)),
  ];
  const request = requests.find(({ token }) => token?.key === MODULE_REF);
  return (
    request && {
      at: request.at,
      reason: "this ModuleRef may look for it among its module's own providers",
      remedy: "Inject what the code looks up, in place of the ModuleRef.",
    }
  );
}
