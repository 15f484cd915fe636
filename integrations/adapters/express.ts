import type { NextFunction, Request, Response } from "express";
import { type Handler, standIn } from "./handler.js";
import { onceOver } from "./response.js";
import { type Controls, type ModuleClass, type Options, RequestScopes } from "./scopes.js";

/**
 * Makes an Express handler or middleware of a function that takes the request's scope first. An error
 * handler names its parameters' types, as it must anyway.
 */
type Wrap<M> = <In = Request, Out = Response, Next = NextFunction, Rest extends unknown[] = []>(
  handler: (scope: M, request: In, response: Out, next: Next, ...rest: Rest) => unknown,
) => (request: In, response: Out, next: Next, ...rest: Rest) => void;

/**
 * Gives each request a scope of `Module`, owned by `parent`. It is disposed of when the response is over
 * and every handler that took it has ended.
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: Options<NoInfer<M>, Request> = {},
): Wrap<M> & Controls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => setImmediate(task),
    log: (error) => console.error(error),
  });
  const scoped = (handler: Handler<M>) =>
    standIn(handler, function (this: unknown, ...args: unknown[]): unknown {
      const afterError = typeof args[3] === "function" ? args.slice(1) : args;
      const [request, response, next] = afterError as [Request, Response, NextFunction];
      const lease = scopes.leaseFor(request, (opened) => onceOver(request, response, opened.hold()));
      const result = lease.during(() => handler.call(this, lease.scope, ...args));
      if (!(result instanceof Promise)) return result;
      // Express 4 does not look at what a handler returns.
      return result.catch((error: unknown) => next(error || new Error("Rejected promise")));
    });
  return Object.assign(scoped as Wrap<M>, scopes.controls);
}
