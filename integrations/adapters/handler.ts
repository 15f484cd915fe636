import { ReactorDiError } from "../../runtime/index.js";

/** A user's function, which takes the scope and then whatever the framework passes. */
export type Handler<M> = (this: unknown, scope: M, ...args: unknown[]) => unknown;

/**
 * Gives `wrapper` the name and kind of `handler`, and its length without the scope. Express recognizes an
 * error handler by its length, Fastify refuses an async hook that also takes `done`, and traces show names.
 */
export function copySignature<Wrapper extends object>(handler: unknown, wrapper: Wrapper): Wrapper {
  if (typeof handler !== "function") {
    throw new ReactorDiError(
      "INVALID_ARGUMENT",
      "The result of requestScope() wraps a handler, but it was not given a function. Write scoped((scope, request) => …).",
    );
  }
  return Object.defineProperties(wrapper, {
    name: { value: handler.name },
    // Fastify requires an async `onRequestAbort` hook to declare the request parameter.
    length: { value: Math.max(handler.length - 1, 1) },
    constructor: { value: handler.constructor },
  });
}
