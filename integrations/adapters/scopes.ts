import { createScope, ReactorDiError } from "../../runtime/index.js";
import { Lease, type LeaseTerms } from "./lease.js";
import { checkClass, checkInstance, isThenable, type Values } from "./runtime.js";

export type ModuleClass<M> = new (...args: never[]) => M;

export interface Options<M, Request, Rest extends unknown[] = []> {
  /** Takes values for the scope from the request. */
  readonly values?: (request: Request, ...rest: Rest) => Values<M>;
  /** Gets the `AggregateError` of a scope's failed finalizers, in place of the framework's log. */
  readonly onError?: (error: AggregateError, request: Request) => unknown;
}

export interface Controls<M> {
  /** Resolves once no scope is open. Wait for it between closing the server and disposing of the app. */
  drain(): Promise<void>;
  /** Keeps a scope open until `work` has settled, for work that no handler waits for. Gives its outcome. */
  keep<Result>(scope: M, work: PromiseLike<Result>): Promise<Result>;
}

/** What the adapter of one framework adds. */
interface Framework<Request> {
  readonly defer: LeaseTerms["defer"];
  log(error: AggregateError, request: Request): void;
}

/** The scopes of one module, one for each request that asks. */
export class RequestScopes<M extends object, Request extends object, Rest extends unknown[] = []> {
  readonly #create: (request: Request, rest: Rest) => Lease<M>;
  readonly #byRequest = new WeakMap<Request, Lease<M>>();
  readonly #unfinished = new Map<M, Lease<M>>();

  constructor(
    parent: object,
    Module: ModuleClass<M>,
    options: Options<M, Request, Rest>,
    framework: Framework<Request>,
  ) {
    checkInstance("requestScope", parent);
    checkClass("requestScope", Module);
    checkOptions(options);
    const { values, onError = framework.log } = options;
    this.#create = (request, rest) =>
      new Lease<M>(createScope(parent, Module, values?.(request, ...rest)), {
        defer: framework.defer,
        report: (error) => onError(error as AggregateError, request),
      });
  }

  /** The lease that a request was last given, which may be over. */
  find(request: Request): Lease<M> | undefined {
    return this.#byRequest.get(request);
  }

  /** Gives a request a new scope, which the caller must hold at once. */
  open(request: Request, ...rest: Rest): Lease<M> {
    const lease = this.#create(request, rest);
    this.#byRequest.set(request, lease);
    this.#unfinished.set(lease.scope, lease);
    void lease.ended.then(() => this.#unfinished.delete(lease.scope));
    return lease;
  }

  /** The lease on a request's one scope. `onOpen` hears of a new one, which the caller must hold at once. */
  leaseFor(request: Request, onOpen: (lease: Lease<M>) => void, ...rest: Rest): Lease<M> {
    let lease = this.find(request);
    if (lease?.isOver) {
      throw new ReactorDiError(
        "DISPOSED",
        "The response was over, and its scope disposed of, before this handler began. Most likely the client hung up. To keep the scope, wrap the handlers that run before this one too.",
      );
    }
    if (!lease) onOpen((lease = this.open(request, ...rest)));
    return lease;
  }

  readonly controls: Controls<M> = {
    drain: async () => {
      while (this.#unfinished.size > 0)
        await Promise.all(Array.from(this.#unfinished.values(), (lease) => lease.ended));
    },
    keep: (scope, work) => {
      if (!isThenable(work)) {
        throw new ReactorDiError(
          "INVALID_ARGUMENT",
          "The second argument of keep() is not a promise. Start the work, and pass its promise.",
        );
      }
      const lease = this.#unfinished.get(scope);
      if (lease && !lease.isOver) return Promise.resolve(work).finally(lease.hold());
      throw new ReactorDiError(
        "DISPOSED",
        "The first argument of keep() is no open scope of this requestScope(). Pass the scope that the handler got, before the handler ends.",
      );
    },
  };
}

function checkOptions(options: unknown): void {
  const isSound =
    typeof options === "object" &&
    options !== null &&
    Object.entries(options).every(
      ([key, value]) =>
        ["values", "onError"].includes(key) && (value === undefined || typeof value === "function"),
    );
  if (isSound) return;
  throw new ReactorDiError(
    "INVALID_ARGUMENT",
    "The options of requestScope() are the functions values and onError. Write { values: (request) => ({ … }) }.",
  );
}
