import type { NextFunction, Request, Response } from "express";
import { isThenable } from "./lease.js";
import { onceOver } from "./response.js";
import { type Drainable, type ModuleClass, type Options, RequestScopes } from "./scopes.js";

/** Makes an Express handler or middleware of a function that takes the request's scope first. */
type Wrap<M> = <In extends Request<object> = Request, Out extends Response = Response>(
  handler: (scope: M, request: In, response: Out, next: NextFunction) => unknown,
) => (request: In, response: Out, next: NextFunction) => void;

/**
 * Gives each request a scope of `Module`, owned by `parent`. It is disposed of when the response is over
 * and every handler that took it has ended.
 */
export function requestScope<M extends object>(
  parent: object,
  Module: ModuleClass<M>,
  options: Options<NoInfer<M>, Request> = {},
): Wrap<M> & Drainable {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => setImmediate(task),
    log: (error) => console.error(error),
  });
  const scoped: Wrap<M> = (handler) => (request, response, next) => {
    const lease = scopes.leaseFor(request as Request, (opened) => onceOver(request, response, opened.hold()));
    const result = lease.during(() => handler(lease.scope, request, response, next));
    // Express 4 does not look at what a handler returns.
    if (isThenable(result))
      result.then(undefined, (error: unknown) => next(error || new Error("Rejected promise")));
  };
  return Object.assign(scoped, { drain: scopes.drain });
}
