import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context, MiddlewareHandler } from "hono";
import { onResponseClosed } from "./node-response.js";
import type { RequestScopeOptions } from "./request-options.js";
import { type ModuleClass, RequestScopes, type ScopeControls } from "./request-scopes.js";
import { retainForBody } from "./response-body.js";
import { unreadStreamOf } from "./response-copy.js";
import { SHORT_WAIT_MS } from "./time-limits.js";

interface Variables<M> {
  /** The request's scope. */
  scope: M;
  /**
   * Wraps a callback that outlives the handler, such as that of `stream()`, so that the scope stays open
   * while the callback runs.
   *
   * @throws The wrapper throws what the callback throws.
   * @example
   * ```ts
   * import { Hono } from "hono";
   * import { stream } from "hono/streaming";
   * import { module } from "reactor-di";
   * import { requestScope } from "reactor-di/hono";
   *
   * @module class Visit { greeting = "Hello"; }
   *
   * const server = new Hono().use(requestScope({}, Visit)).get("/", (c) =>
   *   stream(c, c.var.keepScope(async (body) => void (await body.write(c.var.scope.greeting)))),
   * );
   * console.log(await (await server.request("/")).text()); // => Hello
   * ```
   */
  keepScope<Args extends unknown[], Result>(callback: (...args: Args) => Result): (...args: Args) => Result;
}

/** What `@hono/node-server` puts in `c.env`. A request for an upgrade has no `outgoing`. */
interface NodeBindings {
  readonly incoming?: IncomingMessage;
  readonly outgoing?: ServerResponse;
}

/**
 * Gives each Hono request a scope of `Module`, whose missing dependencies come from `parent`. The scope is
 * disposed of when the response has closed and the handlers have finished.
 *
 * @returns Middleware that sets `c.var.scope` and `c.var.keepScope`.
 * @throws `INVALID_ARGUMENT` if `parent` is not an instance or an option is wrong, and `NOT_A_CLASS` if
 * `Module` is not a class.
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { create, module } from "reactor-di";
 * import { requestScope } from "reactor-di/hono";
 *
 * @module class App {}
 * @module class Visit { declare path: string; }
 *
 * const server = new Hono()
 *   .use(requestScope(create(App), Visit, { values: (c) => ({ path: c.req.path }) }))
 *   .get("/orders", (c) => c.text(c.var.scope.path));
 *
 * console.log(await (await server.request("/orders")).text()); // => /orders
 * ```
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: RequestScopeOptions<NoInfer<M>, Context> = {},
): MiddlewareHandler<{ Variables: Variables<M> }> & ScopeControls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => queueMicrotask(task),
    log: (error) => console.error(error),
  });
  const middleware: MiddlewareHandler<{ Variables: Variables<M> }> = async (c, next) => {
    const { incoming, outgoing } = (c.env ?? {}) as NodeBindings;
    let usesKeepScope = false;
    let handlerResponse: Response | undefined;
    // Node reports when a response or an upgraded connection closes. Elsewhere only the body shows that.
    let mustWatchBody = !incoming?.socket && !scopes.find(c);
    const lifetime = scopes.findOrOpen(c, (opened) => {
      if (!incoming?.socket) return askRuntimeToWait(c, opened.finalized);
      const release = opened.retain();
      if (!outgoing) return onDisconnect(incoming, release);
      onResponseClosed(incoming, outgoing, () => {
        if (!c.finalized) mustWatchBody = true;
        else if (usesKeepScope)
          void Promise.allSettled([c.res, handlerResponse ?? c.res].map(cancelUnreadBody));
        // After a disconnect, the source of a body may be in the middle of a read.
        else if (!outgoing.writableEnded) opened.retainAtMost(SHORT_WAIT_MS);
        release();
      });
    });
    c.set("scope", lifetime.scope);
    const keepScope: Variables<M>["keepScope"] = (callback) =>
      function (this: unknown, ...args) {
        usesKeepScope = true;
        return lifetime.run(() => callback.apply(this, args));
      };
    c.set("keepScope", keepScope);
    await lifetime.run(async () => {
      await next();
      if (c.finalized) handlerResponse = c.res;
      // After an error, such as that of an outer `timeout`, the response may be on its way already.
      if (!mustWatchBody || !c.finalized || c.error) return;
      const response = await retainForBody(lifetime, c.req.raw, c.res);
      if (response === c.res) return;
      // Otherwise Hono merges the two responses, which in 4.0 fails on the read-only headers of a fetched one.
      c.res = undefined;
      c.res = response;
    });
  };
  return Object.assign(middleware, scopes.controls);
}

/** A body is dropped on HEAD, or when outer middleware replaces it. Its writer would then wait for ever. */
async function cancelUnreadBody(response: Response): Promise<void> {
  await unreadStreamOf(response)?.cancel();
}

function onDisconnect({ socket }: IncomingMessage, listener: () => void): void {
  if (socket.destroyed) listener();
  // A WebSocket's `onClose` runs a few ticks after the `close` event of its socket.
  else socket.once("close", () => setImmediate(listener));
}

/** An edge runtime stops at the end of a response, unless it is told to wait. */
function askRuntimeToWait(c: Context, finalized: Promise<void>): void {
  try {
    c.executionCtx.waitUntil(finalized);
  } catch {
    // Hono throws where there is no execution context. There the process outlives the response anyway.
  }
}
