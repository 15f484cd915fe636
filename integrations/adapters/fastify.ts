import { finished, Readable } from "node:stream";
import type { FastifyReply, FastifyRequest } from "fastify";
import { isThenable, type Lease } from "./lease.js";
import { onceOver } from "./response.js";
import { type Drainable, type ModuleClass, type Options, RequestScopes } from "./scopes.js";

/** Makes a Fastify handler or request hook of a function that takes the request's scope first. */
type Wrap<M> = <
  In extends FastifyRequest = FastifyRequest,
  Out extends FastifyReply = FastifyReply,
  Result = unknown,
>(
  handler: (scope: M, request: In, reply: Out) => Result,
) => (request: In, reply: Out) => Result;

/**
 * Gives each request a scope of `Module`, owned by `parent`. It is disposed of when the response is over
 * and every handler that took it has ended.
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: Options<NoInfer<M>, FastifyRequest> = {},
): Wrap<M> & Drainable {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => setImmediate(task),
    log: (err, request) => request.log.error({ err }, err.message),
  });
  const scoped: Wrap<M> =
    (handler) =>
    (request, reply, ...rest: unknown[]) => {
      const lease = scopes.leaseFor(request, (opened) => onceOver(request.raw, reply.raw, opened.hold()));
      const result = lease.during(() => handler(lease.scope, request, reply));
      const done = rest.at(-1);
      if (isThenable(result)) result.then((payload) => holdForStream(lease, payload, reply), ignore);
      // Fastify waits for a hook that returns no promise.
      else if (typeof done === "function") done();
      else holdForStream(lease, result, reply);
      return result;
    };
  return Object.assign(scoped, { drain: scopes.drain });
}

const ignore = (): void => {};

/** When the client hangs up, a stream's source may be in the middle of a read. */
function holdForStream(lease: Lease<object>, payload: unknown, reply: FastifyReply): void {
  if (!(payload instanceof Readable)) return;
  const release = lease.hold();
  onceOver(reply.request.raw, reply.raw, () => finished(payload.destroy(), release));
}
