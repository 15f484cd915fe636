import { type DynamicModule, type FactoryProvider, Inject, type Provider, Scope } from "@nestjs/common";
import { ApplicationConfig, ModulesContainer } from "@nestjs/core";
import { Application } from "./application.js";
import { indexByClass } from "./container.js";
import { type Declaration, declarationOf } from "./declaration.js";
import { Mounted } from "./mounted.js";
import type { CheckedOffers, CheckedTakes, MountOptions, Offers, Takes } from "./options.js";
import { checkArguments, checkNestVersion } from "./validation.js";

/**
 * Mounts a module in a NestJS application. The result belongs in `imports`, and in `exports` to pass its
 * offers on. Each application gets its own instance of the module, starts it at boot, and disposes of it
 * in `app.close()`. Nest knows its singletons, so their hooks and listeners run.
 *
 * @example
 * ```ts
 * import { Test } from "@nestjs/testing";
 * import { CachingStrategy, component, module } from "reactor-di";
 * import { mount } from "reactor-di/nest";
 *
 * @component class Users { declare host: string; }
 * @module(CachingStrategy.NOT_THREAD_SAFE) class Services {
 *   declare host: string;
 *   declare users: Users;
 * }
 *
 * const services = mount(Services, {
 *   providers: [{ provide: "HOST", useValue: "localhost" }],
 *   takes: { host: "HOST" },
 *   offers: { users: Users },
 * });
 * const app = await Test.createTestingModule({ imports: [services] }).compile();
 * console.log(app.get(Users).host); // => localhost
 * ```
 * @throws `INVALID_ARGUMENT` if an option is malformed, if two entries have one token, or if Nest is older than 11.
 * @throws `NOT_A_CLASS` if `Module`, or the type of one of its providers, is no class.
 * @throws At boot: `MISSING` for a name that the module lacks, and `CYCLE` if constructors on the two sides need each other.
 */
export function mount<
  M extends object,
  const Taken extends Takes = Record<never, never>,
  const Offered extends Offers = Record<never, never>,
  RequestScope extends object = object,
  Request = object,
>(
  Module: new () => M,
  options?: MountOptions<
    Taken & CheckedTakes<NoInfer<M>, Taken>,
    Offered & CheckedOffers<NoInfer<M>, Offered>,
    RequestScope,
    Request
  >,
): DynamicModule;
export function mount(Module: new () => object, options: MountOptions = {}): DynamicModule {
  checkNestVersion();
  checkArguments(Module, options);
  const { imports = [], providers = [], controllers = [], exports = [], global = false } = options;
  const declaration = declarationOf(Module, options);
  const own = nestModuleFor(declaration);
  return {
    module: own.module,
    imports,
    providers: [...own.providers, ...providers],
    controllers,
    exports: [...declaration.members.flatMap((member) => member.offered), ...exports],
    global,
  };
}

/** What every provider of one mount injects. */
interface Context {
  readonly application: Application;
  readonly mounted: Mounted;
}

/** One provider for each member that Nest knows, and one for each member that it supplies. */
function nestModuleFor(declaration: Declaration): { module: DynamicModule["module"]; providers: Provider[] } {
  const name = `mount(${declaration.Module.name})`;
  const context = Symbol(name);

  // Nest calls the hooks of a module's class after those of its providers.
  class Host {
    readonly #context: Context;

    constructor(given: Context) {
      this.#context = given;
    }

    onApplicationShutdown(): Promise<void> {
      return this.#context.application.close(this.#context.mounted);
    }
  }
  Object.defineProperty(Host, "name", { value: name });
  Inject(context)(Host, undefined, 0);

  const members = declaration.members.map((member): FactoryProvider => ({
    provide: member.token,
    inject: [context],
    scope: member.provider?.isTransient ? Scope.TRANSIENT : Scope.DEFAULT,
    useFactory: ({ application, mounted }: Context) => {
      application.boot.wake();
      return mounted.provide(member);
    },
  }));
  const aliases = declaration.members.flatMap(({ token, offered }) =>
    offered.slice(1).map((alias): Provider => ({ provide: alias, useExisting: token })),
  );
  const receivers = declaration.takes.map((take): Provider => ({
    provide: take.receiver,
    inject: [context, { token: take.token, optional: take.optional }],
    useFactory: ({ application, mounted }: Context, value: unknown) => {
      mounted.inputFor(take).receive(value);
      application.boot.wake();
    },
  }));

  const factories = new Set<unknown>(members.map((provider) => provider.useFactory));
  const createContext = (modules: ModulesContainer, config: ApplicationConfig): Context => {
    const host = [...modules.values()].find(({ metatype }) => metatype === Host)!;
    const application = Application.of(modules, config);
    // `overrideProvider` has replaced a provider's factory by now.
    const mounted = new Mounted(declaration, host, ({ metatype }) => factories.has(metatype));
    application.add(mounted);
    for (const wrapper of mounted.members.keys()) void indexByClass(modules, wrapper);
    return { application, mounted };
  };
  const creator = {
    provide: context,
    inject: [ModulesContainer, ApplicationConfig],
    useFactory: createContext,
  };
  return { module: Host, providers: [creator, ...receivers, ...members, ...aliases] };
}
