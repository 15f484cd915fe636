import { EventEmitter } from "node:events";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { ReactorDiError } from "../../runtime/index.js";
import { ReplyWatch } from "./fastify-reply.js";
import { type Handler, standIn } from "./handler.js";
import type { Lease } from "./lease.js";
import { isThenable } from "./runtime.js";
import { type Controls, type ModuleClass, type Options, RequestScopes } from "./scopes.js";

/**
 * Makes a Fastify handler or request hook of a function that takes the request's scope first. `reply` is
 * optional for `onRequestAbort`, which has none.
 */
type Wrap<M> = <In = FastifyRequest, Out = FastifyReply, Result = unknown, Rest extends unknown[] = []>(
  handler: (this: FastifyInstance, scope: M, request: In, reply: Out, ...rest: Rest) => Result,
) => (request: In, reply?: Out, ...rest: Rest) => Result;

type Done = (error?: unknown, payload?: unknown) => void;

/** What one call from Fastify was given. Each kind of hook and handler has a signature of its own. */
interface Call {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply | undefined;
  readonly webSocket: EventEmitter | undefined;
  readonly done: Done | undefined;
  readonly hasPayload: boolean;
}

/**
 * Gives each request a scope of `Module`, owned by `parent`. It is disposed of when the response is over
 * and every handler that took it has ended.
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: Options<NoInfer<M>, FastifyRequest> = {},
): Wrap<M> & Controls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => setImmediate(task),
    log: (err, request) => request.log.error({ err }, err.message),
  });
  const watches = new WeakMap<Lease<M>, ReplyWatch>();

  function run(handler: Handler<M>, self: unknown, args: unknown[]): unknown {
    const { request, reply, webSocket, done, hasPayload } = readCall(args);
    // Nothing would hold a scope that was opened here, unless the response is over anyway.
    if (!reply && !webSocket && !request.raw.aborted && !scopes.find(request)) throw unsupported();
    const lease = scopes.leaseFor(request, (opened) => opened.hold()());
    if (reply && !watches.has(lease)) watches.set(lease, new ReplyWatch(lease, reply));
    if (webSocket && !reply) webSocket.once("close", lease.hold());
    const watch = watches.get(lease);
    const answers = watch?.answers;

    const given = done ? args.slice(0, -1) : args;
    const takesDone = handler.length > args.length;
    if (done && takesDone) given.push(holdUntilDone(done, lease, watch));
    const result = handler.call(self, lease.scope, ...given);

    if (reply && result === reply) return reply;
    if (isThenable(result)) {
      // A query builder runs its query at each call of `then`, so Fastify gets a promise in its place.
      const work = Promise.resolve(result);
      if (!reply) return work.finally(lease.hold());
      watch!.holdForHandler(work, hasPayload);
      return work;
    }
    // A hook with neither `done` nor a promise has ended. If it has answered, the request goes no further.
    if (done && !takesDone && watch?.answers === answers)
      done(undefined, hasPayload && handler.length === args.length ? result : undefined);
    return result;
  }

  const scoped = (handler: Handler<M>) =>
    standIn(handler, function (this: unknown, ...args: unknown[]): unknown {
      return run(handler, this, args);
    });
  return Object.assign(scoped as Wrap<M>, scopes.controls);
}

function readCall(args: readonly unknown[]): Call {
  const at = args.findIndex((arg) => typeof arg === "object" && arg && "raw" in arg && "routeOptions" in arg);
  if (at < 0) throw unsupported();
  const request = args[at] as FastifyRequest;
  const [before, after, last] = [args[at - 1], args[at + 1] as FastifyReply | undefined, args.at(-1)];
  const done = typeof last === "function" ? (last as Done) : undefined;
  return {
    request,
    reply: after?.request === request ? after : undefined,
    webSocket: before instanceof EventEmitter ? before : undefined,
    done,
    hasPayload: !!done && args.length === 4,
  };
}

function holdUntilDone(done: Done, lease: Lease<object>, watch: ReplyWatch | undefined): Done {
  let finish = watch?.holdForCallback();
  if (!finish) lease.holdBriefly(new Promise<void>((resolve) => (finish = resolve)));
  return (...outcome) => {
    finish!();
    done(...outcome);
  };
}

const unsupported = (): Error =>
  new ReactorDiError(
    "INVALID_ARGUMENT",
    "Fastify called a function that requestScope() has wrapped without a request and its reply. Wrap only handlers and the hooks of a request.",
  );
