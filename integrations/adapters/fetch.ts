import { holdForBody } from "./body.js";
import { type Handler, standIn } from "./handler.js";
import { type Controls, type ModuleClass, type Options, RequestScopes } from "./scopes.js";

/** Makes a fetch handler of a function that takes the request's scope first. */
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
 * Gives each request a scope of `Module`, owned by `parent`. It is disposed of when the handler has ended
 * and the body of its response has been read or cancelled.
 */
export function requestScope<M extends object, In extends Request = Request, Rest extends unknown[] = []>(
  parent: object,
  Module: ModuleClass<M>,
  options: Options<NoInfer<M>, In, Rest> = {},
): Wrap<M, In, Rest> & Controls<M> {
  const scopes = new RequestScopes(parent, Module, options, {
    defer: (task) => queueMicrotask(task),
    log: (error) => console.error(error),
  });
  const scoped = (handler: Handler<M>) =>
    standIn(handler, async function (this: unknown, request: In, ...rest: Rest): Promise<unknown> {
      let lease = scopes.find(request);
      // One `Request` may be served many times over, as in a retry.
      if (!lease || lease.isOver) lease = scopes.open(request, ...rest);
      const release = lease.hold();
      try {
        // An edge runtime stops at the end of a response, unless it is told to wait.
        rest.find(isExecutionContext)?.waitUntil(lease.ended);
        const response = await handler.call(this, lease.scope, request, ...rest);
        // Bun's handlers give nothing after an upgrade.
        return response && (await holdForBody(lease, request, response as Response));
      } finally {
        release();
      }
    });
  return Object.assign(scoped as Wrap<M, In, Rest>, scopes.controls);
}

function isExecutionContext(value: unknown): value is ExecutionContext {
  return typeof (value as Partial<ExecutionContext> | null | undefined)?.waitUntil === "function";
}
