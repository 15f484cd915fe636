import { copySignature, type Handler } from "./handler.js";
import type { RequestScopeOptions } from "./request-options.js";
import { type ModuleClass, RequestScopes, type ScopeControls } from "./request-scopes.js";
import { retainForBody } from "./response-body.js";

/** Turns a function that takes the request's scope first into a fetch handler. */
type Wrap<M, Base extends Request, BaseRest extends unknown[]> = <
  In extends Base = Base,
  Rest extends unknown[] = BaseRest,
  Result extends Response | undefined = Response,
  This = unknown,
>(
  handler: (this: This, scope: M, request: In, ...rest: Rest) => Result | PromiseLike<Result>,
) => (this: This, request: In, ...rest: Rest) => Promise<Response | Extract<Result, undefined>>;

interface ExecutionContext {
  waitUntil(work: Promise<unknown>): void;
}

/**
 * Gives each `Request` a scope of `Module`, whose missing dependencies come from `parent`. It serves Next's
 * routes, Bun, Deno and Workers. The scope is disposed of when the handler has finished and the body of its
 * response has been read or cancelled.
 *
 * @returns A function that wraps handlers, which then receive the scope as their first argument.
 * @throws `INVALID_ARGUMENT` if `parent` is not an instance or an option is wrong, and `NOT_A_CLASS` if
 * `Module` is not a class.
 * @example
 * ```ts
 * import { create, module } from "reactor-di";
 * import { requestScope } from "reactor-di/fetch";
 *
 * @module class App {}
 * @module class Visit { declare url: string; }
 *
 * const scoped = requestScope(create(App), Visit, { values: (request) => ({ url: request.url }) });
 * export const GET = scoped((visit) => new Response(visit.url));
 *
 * console.log(await (await GET(new Request("http://localhost/"))).text()); // => http://localhost/
 * ```
 */
export function requestScope<M extends object, In extends Request = Request, Rest extends unknown[] = []>(
  parent: object,
  Module: ModuleClass<M>,
  options: RequestScopeOptions<NoInfer<M>, In, Rest> = {},
): Wrap<M, In, Rest> & ScopeControls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => queueMicrotask(task),
    log: (error) => console.error(error),
  });
  const scoped = (handler: Handler<M>) =>
    copySignature(handler, async function (this: unknown, request: In, ...rest: Rest): Promise<unknown> {
      const known = scopes.find(request);
      // One `Request` may be served several times, as in a retry.
      const lifetime = known && !known.isDisposed ? known : scopes.open(request, ...rest);
      return lifetime.run(async () => {
        // An edge runtime stops at the end of a response, unless it is told to wait.
        rest.find(isExecutionContext)?.waitUntil(lifetime.finalized);
        const response = await handler.call(this, lifetime.scope, request, ...rest);
        // In Bun, a handler returns nothing after an upgrade to a WebSocket.
        return response && retainForBody(lifetime, request, response as Response);
      });
    });
  return Object.assign(scoped as Wrap<M, In, Rest>, scopes.controls);
}

function isExecutionContext(value: unknown): value is ExecutionContext {
  return typeof (value as Partial<ExecutionContext> | null | undefined)?.waitUntil === "function";
}
