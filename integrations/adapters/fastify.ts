import { EventEmitter } from "node:events";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { ReactorDiError } from "../../runtime/index.js";
import { ReplyObserver } from "./fastify-reply.js";
import { markAsWrapped, onUnwrappedStep } from "./fastify-route.js";
import { copySignature, type Handler } from "./handler.js";
import type { RequestScopeOptions } from "./request-options.js";
import { handlerTooLate, type ModuleClass, RequestScopes, type ScopeControls } from "./request-scopes.js";
import { isThenable } from "./runtime.js";
import type { ScopeLifetime } from "./scope-lifetime.js";
import { LONG_WAIT_MS, SHORT_WAIT_MS } from "./time-limits.js";

/**
 * Turns a function that takes the request's scope first into a Fastify handler or request hook. `reply` is
 * optional in the result because `onRequestAbort` has none.
 */
type Wrap<M> = <In = FastifyRequest, Out = FastifyReply, Result = unknown, Rest extends unknown[] = []>(
  handler: (this: FastifyInstance, scope: M, request: In, reply: Out, ...rest: Rest) => Result,
) => (request: In, reply?: Out, ...rest: Rest) => Result;

type Done = (error?: unknown, payload?: unknown) => void;

/** The arguments of one call from Fastify. Each kind of hook and handler has its own signature. */
interface Call {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply | undefined;
  readonly webSocket: EventEmitter | undefined;
  readonly done: Done | undefined;
  readonly hasPayload: boolean;
}

/**
 * Gives each Fastify request a scope of `Module`, whose missing dependencies come from `parent`. The scope
 * is disposed of when the response has closed and every wrapped handler and hook has finished.
 *
 * @returns A function that wraps handlers and request hooks, which then receive the scope as their first argument.
 * @throws `INVALID_ARGUMENT` if `parent` is not an instance or an option is wrong, and `NOT_A_CLASS` if
 * `Module` is not a class. A wrapped function throws `INVALID_ARGUMENT` if it is used as an application hook
 * such as `onReady`, or with a Fastify older than 5.
 * @example
 * ```ts
 * import fastify from "fastify";
 * import { create, module } from "reactor-di";
 * import { requestScope } from "reactor-di/fastify";
 *
 * @module class App {}
 * @module class Visit { declare id: string; }
 *
 * const scoped = requestScope(create(App), Visit, { values: (request) => ({ id: request.id }) });
 * const server = fastify().get("/", scoped(async (visit) => visit.id));
 *
 * console.log((await server.inject("/")).body); // => req-1
 * ```
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: RequestScopeOptions<NoInfer<M>, FastifyRequest> = {},
): Wrap<M> & ScopeControls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => setImmediate(task),
    log: (err, request) => request.log.error({ err }, err.message),
  });
  const observers = new WeakMap<ScopeLifetime<M>, ReplyObserver>();

  function lifetimeFor({ request, reply, webSocket }: Call): ScopeLifetime<M> {
    const known = scopes.find(request);
    if (known && !known.isDisposed) return known;
    // A scope that only `onRequestAbort` has used holds nothing that the route's own steps rely on.
    if (known && observers.has(known)) {
      // Fastify drops the errors of some hooks, such as `onTimeout`.
      const err = handlerTooLate();
      request.log.error({ err }, err.message);
      throw err;
    }
    if (!reply && !webSocket && !request.raw.aborted) throw notARequestHook();

    const lifetime = scopes.open(request);
    onUnwrappedStep(request, (work, leadsToReply) => {
      if (leadsToReply) observers.get(lifetime)?.retainForUnwrappedStep(work);
      else lifetime.retainAtMost(LONG_WAIT_MS, work);
    });
    return lifetime;
  }

  function callHandler(handler: Handler<M>, self: unknown, args: unknown[]): unknown {
    const call = parseCall(args);
    const { reply, webSocket, done, hasPayload } = call;
    const lifetime = lifetimeFor(call);
    if (reply && !observers.has(lifetime)) observers.set(lifetime, new ReplyObserver(lifetime, reply));
    if (webSocket && !reply) webSocket.once("close", lifetime.retain());
    const observer = observers.get(lifetime);
    const sendCount = observer?.sendCount;

    const handlerArgs = done ? args.slice(0, -1) : args;
    const takesDone = handler.length > args.length;
    if (done && takesDone) handlerArgs.push(retainUntilDone(done, lifetime, observer));
    const result = lifetime.enter(() => handler.call(self, lifetime.scope, ...handlerArgs));

    if (reply && result === reply) return reply;
    if (isThenable(result)) {
      // A query builder runs its query at each call of `then`, so Fastify gets a promise in its place.
      const work = lifetime.enter(() => Promise.resolve(result));
      if (!reply) return work.finally(lifetime.retain());
      observer!.retainForPromise(work, hasPayload);
      return work;
    }
    // A hook with neither `done` nor a promise has finished. If it has replied, the request goes no further.
    if (done && !takesDone && observer?.sendCount === sendCount)
      done(undefined, hasPayload && handler.length === args.length ? result : undefined);
    return result;
  }

  const scoped = (handler: Handler<M>) =>
    markAsWrapped(
      copySignature(handler, function (this: unknown, ...args: unknown[]): unknown {
        checkVersion(this);
        return callHandler(handler, this, args);
      }),
    );
  return Object.assign(scoped as Wrap<M>, scopes.controls);
}

/** Fastify calls every handler and hook with its own instance as `this`. */
function checkVersion(instance: unknown): void {
  const version = (instance as Partial<FastifyInstance> | undefined)?.version;
  if (typeof version !== "string" || !/^[0-4]\./.test(version)) return;
  throw new ReactorDiError(
    "INVALID_ARGUMENT",
    `reactor-di/fastify needs Fastify 5 or later, but this server is Fastify ${version}. Upgrade Fastify, or call createScope() and dispose() in hooks of your own.`,
  );
}

function parseCall(args: readonly unknown[]): Call {
  const index = args.findIndex(
    (arg) => typeof arg === "object" && arg && "raw" in arg && "routeOptions" in arg,
  );
  if (index < 0) throw notARequestHook();
  const request = args[index] as FastifyRequest;
  const [before, after, last] = [args[index - 1], args[index + 1] as FastifyReply | undefined, args.at(-1)];
  const done = typeof last === "function" ? (last as Done) : undefined;
  return {
    request,
    reply: after?.request === request ? after : undefined,
    webSocket: before instanceof EventEmitter ? before : undefined,
    done,
    hasPayload: !!done && args.length === 4,
  };
}

function retainUntilDone(
  done: Done,
  lifetime: ScopeLifetime<object>,
  observer: ReplyObserver | undefined,
): Done {
  let finish = observer?.retainUntilDone();
  if (!finish) lifetime.retainAtMost(SHORT_WAIT_MS, new Promise<void>((resolve) => (finish = resolve)));
  return (...outcome) => {
    finish!();
    done(...outcome);
  };
}

function notARequestHook(): Error {
  return new ReactorDiError(
    "INVALID_ARGUMENT",
    "Fastify called a function that requestScope() has wrapped without a request and its reply. Wrap only handlers and the hooks of a request.",
  );
}
