import type { NextFunction, Request, Response } from "express";
import { copySignature, type Handler } from "./handler.js";
import { onResponseClosed } from "./node-response.js";
import type { RequestScopeOptions } from "./request-options.js";
import { type ModuleClass, RequestScopes, type ScopeControls } from "./request-scopes.js";

/**
 * Turns a function that takes the request's scope first into an Express handler, middleware or error
 * handler. An error handler must declare the types of its parameters, as it must without the wrapper.
 */
type Wrap<M> = <In = Request, Out = Response, Next = NextFunction, Rest extends unknown[] = []>(
  handler: (scope: M, request: In, response: Out, next: Next, ...rest: Rest) => unknown,
) => (request: In, response: Out, next: Next, ...rest: Rest) => void;

/**
 * Gives each Express request a scope of `Module`, whose missing dependencies come from `parent`. The scope
 * is disposed of when the response has closed and every wrapped handler has finished.
 *
 * @returns A function that wraps handlers, which then receive the scope as their first argument.
 * @throws `INVALID_ARGUMENT` if `parent` is not an instance or an option is wrong, and `NOT_A_CLASS` if
 * `Module` is not a class. A wrapped handler that starts after its scope was disposed of throws `DISPOSED`.
 * @example
 * ```ts
 * import express from "express";
 * import { create, module } from "reactor-di";
 * import { requestScope } from "reactor-di/express";
 *
 * @module class App {}
 * @module class Visit { declare path: string; }
 *
 * const scoped = requestScope(create(App), Visit, { values: (request) => ({ path: request.path }) });
 * export const server = express().get("/", scoped((visit, request, response) => response.send(visit.path)));
 * ```
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: RequestScopeOptions<NoInfer<M>, Request> = {},
): Wrap<M> & ScopeControls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => setImmediate(task),
    log: (error) => console.error(error),
  });
  const scoped = (handler: Handler<M>) =>
    copySignature(handler, function (this: unknown, ...args: unknown[]): unknown {
      const isErrorHandler = typeof args[3] === "function";
      const [request, response, next] = args.slice(isErrorHandler ? 1 : 0) as [
        Request,
        Response,
        NextFunction,
      ];
      const lifetime = scopes.findOrOpen(request, (opened) =>
        onResponseClosed(request, response, opened.retain()),
      );
      const result = lifetime.run(() => handler.call(this, lifetime.scope, ...args));
      if (!(result instanceof Promise)) return result;
      // Express 4 ignores what a handler returns.
      return result.catch((error: unknown) => next(error || new Error("Rejected promise")));
    });
  return Object.assign(scoped as Wrap<M>, scopes.controls);
}
