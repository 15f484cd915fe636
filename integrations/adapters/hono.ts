import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context, MiddlewareHandler } from "hono";
import { holdForBody } from "./body.js";
import { onceOver } from "./response.js";
import { type Controls, type ModuleClass, type Options, RequestScopes } from "./scopes.js";

interface Variables<M> {
  scope: M;
  /** Wraps a callback that outlives the handler, as that of `stream()` does, so that the scope waits for it. */
  keepScope<Args extends unknown[], Result>(callback: (...args: Args) => Result): (...args: Args) => Result;
}

/** What `@hono/node-server` puts in `c.env`. A request for an upgrade has no `outgoing`. */
interface NodeBindings {
  readonly incoming?: IncomingMessage;
  readonly outgoing?: ServerResponse;
}

/**
 * Middleware that gives each request a scope of `Module`, owned by `parent`, as `c.var.scope`. It is
 * disposed of when the response is over and the handlers have ended.
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: Options<NoInfer<M>, Context> = {},
): MiddlewareHandler<{ Variables: Variables<M> }> & Controls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => queueMicrotask(task),
    log: (error) => console.error(error),
  });
  const middleware: MiddlewareHandler<{ Variables: Variables<M> }> = async (c, next) => {
    const { incoming, outgoing } = (c.env ?? {}) as NodeBindings;
    let isKept = false;
    // Node tells when a response or an upgraded connection is over. Elsewhere only the body can.
    let endsWithBody = !incoming?.socket && !scopes.find(c);
    const lease = scopes.leaseFor(c, (opened) => {
      if (!incoming?.socket) return outliveResponse(c, opened.ended);
      const release = opened.hold();
      if (!outgoing) return onceDisconnected(incoming, release);
      onceOver(incoming, outgoing, () => {
        // After a hang-up, the source of a body may be in the middle of a read.
        if (!c.finalized) endsWithBody = true;
        else if (!outgoing.writableEnded && !isKept) opened.holdBriefly();
        release();
      });
    });
    c.set("scope", lease.scope);
    const keepScope: Variables<M>["keepScope"] = (callback) =>
      function (this: unknown, ...args) {
        isKept = true;
        return lease.during(() => callback.apply(this, args));
      };
    c.set("keepScope", keepScope);
    await lease.during(async () => {
      await next();
      // After an error, such as that of an outer `timeout`, the response may be on its way already.
      if (!endsWithBody || !c.finalized || c.error) return;
      const response = await holdForBody(lease, c.req.raw, c.res);
      if (response === c.res) return;
      // Else Hono merges the two, which in 4.0 fails on the read-only headers of a fetched response.
      c.res = undefined;
      c.res = response;
    });
  };
  return Object.assign(middleware, scopes.controls);
}

function onceDisconnected({ socket }: IncomingMessage, listener: () => void): void {
  if (socket.destroyed) listener();
  // A WebSocket's `onClose` comes a few ticks after its socket's.
  else socket.once("close", () => setImmediate(listener));
}

/** An edge runtime stops at the end of a response, unless it is told to wait. */
function outliveResponse(c: Context, ended: Promise<void>): void {
  try {
    c.executionCtx.waitUntil(ended);
  } catch {
    // Hono throws where there is no such context, and there the process lives on.
  }
}
