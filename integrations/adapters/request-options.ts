import { ReactorDiError } from "../../runtime/index.js";
import type { Values } from "./runtime.js";

/** The options of `requestScope`, which are the same for every server. */
export interface RequestScopeOptions<M, Request, Rest extends unknown[] = []> {
  /**
   * Returns the values of a request's scope, as for `createScope`.
   *
   * @throws What it throws goes to the framework's error handling, and no scope is opened. A key that the
   * module does not declare fails the request with `MISSING`.
   * @example
   * ```ts
   * import { module } from "reactor-di";
   * import { requestScope } from "reactor-di/fetch";
   *
   * @module class Visit { declare url: string; }
   *
   * const scoped = requestScope({}, Visit, { values: (request) => ({ url: request.url }) });
   * await scoped((visit) => void console.log(visit.url))(new Request("http://localhost/")); // => http://localhost/
   * ```
   */
  readonly values?: (request: Request, ...rest: Rest) => Values<M>;
  /**
   * Receives the `AggregateError` of a scope's failed finalizers. By default it goes to `request.log` in
   * Fastify, and to `console.error` elsewhere.
   *
   * @throws Nothing. An error from this function goes to `console.error`.
   * @example
   * ```ts
   * import { cached, module } from "reactor-di";
   * import { requestScope } from "reactor-di/fetch";
   *
   * @module class Visit {
   *   @cached({ dispose: () => Promise.reject("The disk is full.") }) get file() { return {}; }
   * }
   *
   * const scoped = requestScope({}, Visit, { onError: (error) => console.log(error.errors[0]) });
   * await scoped((visit) => Response.json(visit.file))(new Request("http://localhost/"));
   * await scoped.drain(); // => The disk is full.
   * ```
   */
  readonly onError?: (error: AggregateError, request: Request) => unknown;
  /**
   * Runs each handler inside `within(scope, …)`, so that the `Current<T>` fields of singletons read from
   * the request's scope. The default is `false`.
   *
   * @throws `INVALID_ARGUMENT` from `requestScope` if the runtime has no `AsyncLocalStorage`.
   * @example
   * ```ts
   * import { CachingStrategy, component, create, type Current, module } from "reactor-di";
   * import { requestScope } from "reactor-di/fetch";
   *
   * @component class Logger {
   *   declare url: Current<string>;
   *   log(message: string) { console.log(this.url, message); }
   * }
   * @module(CachingStrategy.NOT_THREAD_SAFE) class App { declare logger: Logger; }
   * @module class Visit { declare url: string; }
   *
   * const app = create(App);
   * const scoped = requestScope(app, Visit, { values: ({ url }) => ({ url }), current: true });
   * await scoped(() => void app.logger.log("done"))(new Request("http://localhost/")); // => http://localhost/ done
   * ```
   */
  readonly current?: boolean;
}

const OPTION_TYPES = new Map([
  ["values", "function"],
  ["onError", "function"],
  ["current", "boolean"],
]);

export function checkOptions(options: unknown): void {
  const problem = findProblem(options);
  if (problem) throw new ReactorDiError("INVALID_ARGUMENT", problem);
}

function findProblem(options: unknown): string | undefined {
  if (typeof options !== "object" || options === null)
    return "The third argument of requestScope() must be an object. Write { values: (request) => ({ … }) }.";
  for (const [name, value] of Object.entries(options)) {
    const type = OPTION_TYPES.get(name);
    if (!type)
      return `requestScope() has no option ${name}. Its options are ${[...OPTION_TYPES.keys()].join(", ")}.`;
    if (value !== undefined && typeof value !== type)
      return `The option ${name} of requestScope() must be a ${type}.`;
  }
  return undefined;
}
