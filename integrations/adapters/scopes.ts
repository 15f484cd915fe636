import { createScope, ReactorDiError } from "../../runtime/index.js";
import { checkClass, checkInstance, type Values } from "../../runtime/arguments.js";
import { Lease, type LeaseTerms } from "./lease.js";

export type ModuleClass<M> = new (...args: never[]) => M;

export interface Options<M, Request> {
  /** Takes values for the scope from the request. */
  readonly values?: (request: Request) => Values<M>;
  /** Gets the `AggregateError` of a scope's failed finalizers, in place of the framework's log. */
  readonly onError?: (error: AggregateError, request: Request) => unknown;
}

export interface Drainable {
  /** Resolves once no scope is open. Wait for it between closing the server and disposing of the app. */
  drain(): Promise<void>;
}

/** What the adapter of one framework adds. */
interface Framework<Request> {
  readonly defer: LeaseTerms["defer"];
  log(error: AggregateError, request: Request): void;
}

/** The scopes of one module, one for each request that asks. */
export class RequestScopes<M extends object, Request extends object> {
  readonly #open: (request: Request) => Lease<M>;
  readonly #leases = new WeakMap<Request, Lease<M>>();
  readonly #unfinished = new Set<Promise<unknown>>();

  constructor(
    parent: object,
    Module: ModuleClass<M>,
    options: Options<M, Request>,
    framework: Framework<Request>,
  ) {
    checkInstance("requestScope", parent);
    checkClass("requestScope", Module);
    checkOptions(options);
    const { values, onError = framework.log } = options;
    this.#open = (request) =>
      new Lease<M>(createScope(parent, Module, values?.(request)), {
        defer: framework.defer,
        report: (error) => onError(error as AggregateError, request),
      });
  }

  /** The lease on a request's scope. `onOpen` hears of a new one, which the caller must hold at once. */
  leaseFor(request: Request, onOpen: (lease: Lease<M>) => void): Lease<M> {
    let lease = this.#leases.get(request);
    if (lease?.isOver) {
      throw new ReactorDiError(
        "DISPOSED",
        "The response was over, and its scope disposed of, before this handler began. Most likely the client hung up.",
      );
    }
    if (!lease) {
      this.#leases.set(request, (lease = this.#open(request)));
      const ended: Promise<unknown> = lease.ended.then(() => this.#unfinished.delete(ended));
      this.#unfinished.add(ended);
      onOpen(lease);
    }
    return lease;
  }

  readonly drain = async (): Promise<void> => {
    while (this.#unfinished.size > 0) await Promise.all(this.#unfinished);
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
