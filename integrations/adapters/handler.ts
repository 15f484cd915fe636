import { ReactorDiError } from "../../runtime/index.js";

/** A user's function, which takes the scope and then whatever the framework passes. */
export type Handler<M> = (this: unknown, scope: M, ...args: unknown[]) => unknown;

/**
 * Makes `wrapper` look as `handler` would without its first parameter. Express knows an error handler by
 * its length, Fastify refuses an async hook that also takes `done`, and both show names in traces.
 */
export function standIn<Wrapper extends object>(handler: unknown, wrapper: Wrapper): Wrapper {
  if (typeof handler !== "function") {
    throw new ReactorDiError(
      "INVALID_ARGUMENT",
      "The result of requestScope() wraps a handler, and got no function. Write scoped((scope, request) => …).",
    );
  }
  return Object.defineProperties(wrapper, {
    name: { value: handler.name },
    // Fastify wants an async `onRequestAbort` hook to name the request.
    length: { value: Math.max(handler.length - 1, 1) },
    constructor: { value: handler.constructor },
  });
}
