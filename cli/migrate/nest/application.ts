import { groupBy, remember } from "../../maps.js";
import { reachedFrom } from "../code/codebase.js";
import type { File } from "../code/file.js";
import type { Context } from "../context.js";
import { Leftovers } from "../leftovers.js";
import { type Injectable, injectionsOf, lineageOf, type Provider, type Request } from "../model.js";
import { injectableOf, requestsOf } from "../recipes.js";
import { type NestModule, readModules } from "./modules.js";

/** A request, and the provider that makes it. A controller or a guard is no provider. */
export interface Consumer {
  readonly request: Request;
  readonly provider: Provider | undefined;
}

/** The modules of a Nest application, indexed for the rules that decide what stays in them. */
export class Application {
  readonly context: Context;
  readonly leftovers = new Leftovers();
  /** Testing modules are among them. */
  readonly modules: readonly NestModule[];
  /** The providers of the modules that are not for testing, by token. */
  readonly byToken: ReadonlyMap<string, readonly Provider[]>;
  /** The classes that those providers build, and their superclasses. */
  readonly providedClasses: ReadonlySet<Injectable | undefined>;
  readonly consumers: ReadonlyMap<string | undefined, readonly Consumer[]>;
  readonly #moduleOf = new Map<Provider, NestModule>();
  readonly #loading = new Map<File, ReadonlySet<File>>();

  constructor(context: Context) {
    this.context = context;
    this.modules = readModules(context);
    for (const module of this.modules)
      for (const provider of module.providers) this.#moduleOf.set(provider, module);
    const providers = this.modules.flatMap((module) => (module.declared ? module.providers : []));
    this.byToken = groupBy(providers, ({ token }) => token.key);
    this.providedClasses = new Set(
      providers.flatMap((provider) => lineageOf(injectableOf(context, provider))),
    );
    const consumers = [
      ...providers.flatMap((provider) =>
        requestsOf(context, provider).map((request) => ({ request, provider })),
      ),
      ...this.otherClasses()
        .flatMap(injectionsOf)
        .map((request) => ({ request, provider: undefined })),
    ];
    this.consumers = groupBy<Consumer, string | undefined>(consumers, ({ request }) => request.token?.key);
  }

  moduleOf(provider: Provider): NestModule {
    return this.#moduleOf.get(provider)!;
  }

  /** The classes that no module provides. */
  otherClasses(): Injectable[] {
    return this.context.injectables.all().filter((each) => !this.providedClasses.has(each));
  }

  /** The providers that could move. In a testing module, these are the application's classes, and never the fakes. */
  candidatesOf({ declared, providers }: NestModule): readonly Provider[] {
    if (declared) return providers;
    return providers.filter((provider) => {
      const injectable = injectableOf(this.context, provider);
      return (
        this.providedClasses.has(injectable) &&
        lineageOf(injectable).some(({ decorators }) => decorators.length > 0)
      );
    });
  }

  /** Whether a provider is asked for as optional from outside its module, where a new export would change the answer. */
  isOptionalElsewhere(provider: Provider): boolean {
    return (this.consumers.get(provider.token.key) ?? []).some(
      (each) =>
        each.request.isOptional &&
        (!each.provider || this.moduleOf(each.provider) !== this.moduleOf(provider)),
    );
  }

  /** The files whose imports lead to a file. */
  filesLoading(target: File): ReadonlySet<File> {
    return remember(this.#loading, target, () =>
      reachedFrom([target], (file) => this.context.code.importersOf(file)),
    );
  }
}
