import { Logger } from "@nestjs/common";
import type { ApplicationConfig, ModulesContainer } from "@nestjs/core";
import { Boot } from "./boot.js";
import { dependenciesOf, reachable, type Wrapper } from "./container.js";
import type { Mounted } from "./mounted.js";
import { RunningHandlers, ScopeInterceptor } from "./requests.js";
import { closeAfter, hasFinalizers } from "./shutdown.js";

const applications = new WeakMap<ModulesContainer, Application>();

/** What the mounted modules of one Nest application share: the order in which they start and stop. */
export class Application {
  readonly boot = new Boot(() =>
    this.#booting.splice(0).forEach((mounted) => this.#prepareShutdown(mounted)),
  );
  readonly #booting: Mounted[] = [];
  readonly #config: ApplicationConfig;
  readonly #scopes: ScopeInterceptor[] = [];
  /** For each module, the others that use it and have something to finalize. */
  readonly #users = new Map<Mounted, Set<Mounted>>();
  readonly #disposals = new Map<Mounted, Promise<void>>();
  #handlers: RunningHandlers | undefined;

  private constructor(config: ApplicationConfig) {
    this.#config = config;
  }

  static of(modules: ModulesContainer, config: ApplicationConfig): Application {
    if (!applications.has(modules)) applications.set(modules, new Application(config));
    return applications.get(modules)!;
  }

  add(mounted: Mounted): void {
    const { request } = mounted.declaration;
    this.#users.set(mounted, new Set());
    this.#booting.push(mounted);
    this.boot.add(mounted);
    if (!request) return;
    const scopes = new ScopeInterceptor(mounted.module, request);
    this.#scopes.push(scopes);
    this.#config.addGlobalInterceptor(scopes);
  }

  /** Waits for the requests, and disposes of a module after the modules that use it. It never rejects. */
  async close(mounted: Mounted, visited = new Set<Mounted>()): Promise<void> {
    visited.add(mounted);
    for (const user of this.#users.get(mounted)!) if (!visited.has(user)) await this.close(user, visited);
    if (!this.#disposals.has(mounted)) this.#disposals.set(mounted, this.#dispose(mounted));
    await this.#disposals.get(mounted);
  }

  async #dispose(mounted: Mounted): Promise<void> {
    await this.#handlers?.drain();
    for (const scopes of this.#scopes) await scopes.drain();
    // A rejection would keep Nest 11 from closing anything else.
    await mounted
      .dispose()
      .catch((error: unknown) => new Logger(mounted.declaration.Module.name).error(error));
  }

  #prepareShutdown(mounted: Mounted): void {
    // With nothing to finalize, the module has no reason to change the order of Nest's hooks.
    if (!mounted.declaration.request && !hasFinalizers(mounted)) return;
    if (!this.#handlers) this.#config.addGlobalInterceptor((this.#handlers = new RunningHandlers()));

    const { owners } = this.boot;
    const wrappersOf = ({ inputs }: Mounted): Wrapper[] => inputs.map((input) => input.wrapper);
    const used = reachable(wrappersOf(mounted), (wrapper) => {
      const owner = owners.get(wrapper);
      return owner ? [...wrappersOf(owner), ...owner.members.keys()] : dependenciesOf(wrapper);
    });
    const instances = new Set<unknown>();
    for (const wrapper of used.keys()) {
      const owner = owners.get(wrapper);
      if (owner === mounted) continue;
      if (owner) this.#users.get(owner)!.add(mounted);
      const hosts = wrapper.isTransient ? wrapper.getStaticTransientInstances() : [wrapper];
      for (const host of hosts) instances.add(host?.instance);
    }
    for (const instance of instances) if (instance) closeAfter(instance, () => this.close(mounted));
  }
}
