import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context, MiddlewareHandler } from "hono";
import { onceOver } from "./response.js";
import { type Drainable, type ModuleClass, type Options, RequestScopes } from "./scopes.js";
import { watchBody } from "./body.js";

interface Variables<M> {
  scope: M;
  /** Wraps a callback that outlives the handler, as that of `stream()` does, so that the scope waits for it. */
  keepScope<Args extends unknown[], Result>(callback: (...args: Args) => Result): (...args: Args) => Result;
}

/**
 * Middleware that gives each request a scope of `Module`, owned by `parent`, as `c.var.scope`. It is
 * disposed of when the response is over and the handlers have ended.
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: Options<NoInfer<M>, Context> = {},
): MiddlewareHandler<{ Variables: Variables<M> }> & Drainable {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => queueMicrotask(task),
    log: (error) => console.error(error),
  });
  const middleware: MiddlewareHandler<{ Variables: Variables<M> }> = async (c, next) => {
    const lease = scopes.leaseFor(c, (opened) => outliveResponse(c, opened.ended));
    c.set("scope", lease.scope);
    const keepScope: Variables<M>["keepScope"] =
      (callback) =>
      (...args) =>
        lease.during(() => callback(...args));
    c.set("keepScope", keepScope);
    await lease.during(async () => {
      await next();
      const { incoming, outgoing } = (c.env ?? {}) as {
        incoming?: IncomingMessage;
        outgoing?: ServerResponse;
      };
      // Node tells when a response is over. Elsewhere only its body can.
      if (incoming && outgoing) onceOver(incoming, outgoing, lease.hold());
      else if (c.finalized && c.res.body) c.res = watchBody(c.req.raw, c.res, lease.hold());
    });
  };
  return Object.assign(middleware, { drain: scopes.drain });
}

/** An edge runtime stops at the end of a response, unless it is told to wait. */
function outliveResponse(c: Context, ended: Promise<void>): void {
  if ((c.env as { outgoing?: unknown } | undefined)?.outgoing) return;
  try {
    c.executionCtx.waitUntil(ended);
  } catch {
    // Hono throws where there is no such context, and there the process lives on.
  }
}
