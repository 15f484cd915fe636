import type { IncomingMessage, ServerResponse } from "node:http";
import { type CallHandler, type ExecutionContext, Logger, type NestInterceptor } from "@nestjs/common";
import { defer, finalize, Observable } from "rxjs";
import { within } from "../../../runtime/context/index.js";
import { onResponseClosed } from "../node-response.js";
import { RequestScopes } from "../request-scopes.js";
import type { RequestOptions } from "./options.js";

/** Knows which handlers are running. The server does not: it forgets a request whose client has hung up. */
export class RunningHandlers implements NestInterceptor {
  readonly #running = new Set<Promise<void>>();

  intercept(_context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return defer(() => {
      let settle: () => void;
      const settled = new Promise<void>((resolve) => (settle = resolve));
      this.#running.add(settled);
      return next.handle().pipe(
        finalize(() => {
          this.#running.delete(settled);
          settle();
        }),
      );
    });
  }

  async drain(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }
}

/** Gives each HTTP request a scope. It is disposed of once the handler has settled and the response is over. */
export class ScopeInterceptor implements NestInterceptor {
  readonly #scopes: RequestScopes<object, object>;

  constructor(module: object, { scope, ...options }: RequestOptions) {
    this.#scopes = new RequestScopes(module, scope, options, {
      defer: (task) => setImmediate(task),
      log: (error) => new Logger(scope.name).error(error),
    });
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getType() !== "http") return next.handle();
    const [request, response] = context.getArgs<[object, object]>();
    return new Observable((subscriber) => {
      const lifetime = this.#scopes.open(request);
      subscriber.add(lifetime.retain());
      onResponseClosed(
        nodeObjectOf<IncomingMessage>(request),
        nodeObjectOf<ServerResponse>(response),
        lifetime.retain(),
      );
      return within(lifetime.scope, () => next.handle().subscribe(subscriber));
    });
  }

  drain(): Promise<void> {
    return this.#scopes.controls.drain();
  }
}

/** Fastify wraps Node's request and response, where Express extends them. */
function nodeObjectOf<Raw extends object>(value: { readonly raw?: Raw }): Raw {
  return value.raw ?? (value as Raw);
}
