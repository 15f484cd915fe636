import { createScope, ReactorDiError } from "../../runtime/index.js";
import { loadWithin } from "./current-scope.js";
import { checkOptions, type RequestScopeOptions } from "./request-options.js";
import { checkClass, checkInstance, isThenable } from "./runtime.js";
import { type LifetimeOptions, ScopeLifetime } from "./scope-lifetime.js";

export type ModuleClass<M> = new (...args: never[]) => M;

/** The methods on the result of `requestScope`. */
export interface ScopeControls<M> {
  /**
   * Resolves once every request's scope has been disposed of. Await it after you close the server and
   * before you dispose of the application.
   *
   * @throws Nothing. Failed finalizers go to `onError`.
   * @example
   * ```ts
   * import { cached, module } from "reactor-di";
   * import { requestScope } from "reactor-di/fetch";
   *
   * @module class Visit {
   *   @cached({ dispose: () => console.log("closed") }) get session() { return {}; }
   * }
   *
   * const scoped = requestScope({}, Visit);
   * await scoped((visit) => Response.json(visit.session))(new Request("http://localhost/"));
   * await scoped.drain(); // => closed
   * ```
   */
  drain(): Promise<void>;
  /**
   * Keeps a scope open for background work that no handler awaits. The result settles as `work` does.
   *
   * @throws `INVALID_ARGUMENT` if `work` is not a promise, and `DISPOSED` if the scope is no longer open.
   * @example
   * ```ts
   * import { setTimeout } from "node:timers/promises";
   * import { cached, module } from "reactor-di";
   * import { requestScope } from "reactor-di/fetch";
   *
   * @module class Visit {
   *   @cached get mailer() { return { send: console.log }; }
   * }
   *
   * const scoped = requestScope({}, Visit);
   * const signUp = scoped((visit) => {
   *   void scoped.keep(visit, setTimeout(10).then(() => visit.mailer.send("Welcome"))); // => Welcome
   *   return new Response(null, { status: 202 });
   * });
   * await signUp(new Request("http://localhost/"));
   * ```
   */
  keep<Result>(scope: M, work: PromiseLike<Result>): Promise<Result>;
}

/** What differs between the frameworks. */
interface Framework<Request> {
  readonly defer: LifetimeOptions["defer"];
  log(error: AggregateError, request: Request): void;
}

/** The open scopes of one call of `requestScope`, by request. */
export class RequestScopes<M extends object, Request extends object, Rest extends unknown[] = []> {
  readonly #create: (request: Request, rest: Rest) => ScopeLifetime<M>;
  readonly #byRequest = new WeakMap<Request, ScopeLifetime<M>>();
  readonly #notFinalized = new Map<M, ScopeLifetime<M>>();

  constructor(
    parent: object,
    Module: ModuleClass<M>,
    options: RequestScopeOptions<M, Request, Rest>,
    framework: Framework<Request>,
  ) {
    checkInstance("requestScope", parent);
    checkClass("requestScope", Module);
    checkOptions(options);
    const { values, onError = framework.log } = options;
    const enter = options.current ? loadWithin() : undefined;
    this.#create = (request, rest) =>
      new ScopeLifetime<M>(createScope(parent, Module, values?.(request, ...rest) as never), {
        enter,
        defer: framework.defer,
        onError: (error) => onError(error as AggregateError, request),
      });
  }

  /** The request's latest scope, which may have been disposed of. */
  find(request: Request): ScopeLifetime<M> | undefined {
    return this.#byRequest.get(request);
  }

  /** Gives a request a new scope. It is disposed of unless the caller retains it in this same turn. */
  open(request: Request, ...rest: Rest): ScopeLifetime<M> {
    const lifetime = this.#create(request, rest);
    this.#byRequest.set(request, lifetime);
    this.#notFinalized.set(lifetime.scope, lifetime);
    void lifetime.finalized.then(() => this.#notFinalized.delete(lifetime.scope));
    lifetime.retain()();
    return lifetime;
  }

  /** The request's one scope. If it is new, `onOpen` is called to retain it. */
  findOrOpen(
    request: Request,
    onOpen: (lifetime: ScopeLifetime<M>) => void,
    ...rest: Rest
  ): ScopeLifetime<M> {
    let lifetime = this.find(request);
    if (lifetime?.isDisposed) throw handlerTooLate();
    if (!lifetime) onOpen((lifetime = this.open(request, ...rest)));
    return lifetime;
  }

  readonly controls: ScopeControls<M> = {
    drain: async () => {
      while (this.#notFinalized.size > 0)
        await Promise.all(Array.from(this.#notFinalized.values(), (lifetime) => lifetime.finalized));
    },
    keep: (scope, work) => {
      if (!isThenable(work)) {
        throw new ReactorDiError(
          "INVALID_ARGUMENT",
          "The second argument of keep() is not a promise. Start the work, and pass its promise.",
        );
      }
      const lifetime = this.#notFinalized.get(scope);
      if (lifetime && !lifetime.isDisposed) return lifetime.run(() => Promise.resolve(work));
      throw new ReactorDiError(
        "DISPOSED",
        "The first argument of keep() is not an open scope of this requestScope(). Pass the scope that the handler received, before the handler ends.",
      );
    },
  };
}

export function handlerTooLate(): Error {
  return new ReactorDiError(
    "DISPOSED",
    "This handler started after its request's scope was disposed of, most likely because the client disconnected. To keep the scope open, also wrap the handlers that run before this one.",
  );
}
