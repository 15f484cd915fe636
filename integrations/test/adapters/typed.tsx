import express, { type NextFunction, type Request, type Response } from "express";
import fastify, { type FastifyReply, type FastifyRequest, type HookHandlerDoneFunction } from "fastify";
import { Hono } from "hono";
import { stream } from "hono/streaming";
import * as forExpress from "reactor-di/express";
import * as forFastify from "reactor-di/fastify";
import * as forFetch from "reactor-di/fetch";
import * as forHono from "reactor-di/hono";
import { ModuleProvider, useModule } from "reactor-di/react";

// Only type-checked.

declare class Visit {
  user: string;
}

const onExpress = forExpress.requestScope({}, Visit, { values: (request) => ({ user: request.path }) });
express()
  .use(onExpress((scope, request, response, next) => next(scope.user + request.path + response.statusCode)))
  .get(
    "/:id",
    onExpress((scope, request: Request<{ id: string }>) => scope.user + request.params.id.trim()),
  )
  .get(
    "/",
    // @ts-expect-error
    onExpress((scope) => scope.usr),
  )
  .get(
    "/",
    // @ts-expect-error
    onExpress((scope, request) => request.pth),
  );
// @ts-expect-error
forExpress.requestScope({}, Visit, { values: () => ({ user: 1 }) });
// @ts-expect-error
forExpress.requestScope({}, Visit, { values: async () => ({ user: "a" }) });

forExpress.requestScope({}, Visit, { current: true });
// @ts-expect-error
forExpress.requestScope({}, Visit, { current: "yes" });

const onFastify = forFastify.requestScope({}, Visit, { values: (request) => ({ user: request.id }) });
fastify()
  .addHook(
    "preHandler",
    onFastify(async (scope, request) => request.log.info(scope.user)),
  )
  .get<{ Params: { id: string } }>(
    "/:id",
    onFastify((scope, request) => scope.user + request.params.id),
  )
  .get(
    "/",
    // @ts-expect-error
    onFastify((scope) => scope.usr),
  )
  .get(
    "/",
    // @ts-expect-error
    onFastify((scope, request) => request.pth),
  );

new Hono()
  .use(forHono.requestScope({}, Visit, { values: (c) => ({ user: c.req.path }) }))
  .get("/", (c) =>
    stream(
      c,
      c.var.keepScope(async (body) => void (await body.write(c.var.scope.user))),
    ),
  )
  // @ts-expect-error
  .get("/", (c) => c.text(c.var.scope.usr));

export const pages = [
  <ModuleProvider module={Visit} values={{ user: useModule(Visit).user }} />,
  <ModuleProvider value={new Visit()} />,
  // @ts-expect-error
  <ModuleProvider module={Visit} values={{ usr: "a" }} />,
  // @ts-expect-error
  <ModuleProvider />,
];

express().use(
  onExpress((scope, error: Error, request: Request, response: Response, _next: NextFunction) =>
    response.send(scope.user + error.message + request.path),
  ),
);

fastify()
  .addHook(
    "onSend",
    onFastify(async (scope, request, reply, payload) => scope.user + request.id + reply.statusCode + payload),
  )
  .addHook(
    "preHandler",
    onFastify((scope, request, reply, done: HookHandlerDoneFunction) =>
      done(new Error(scope.user + request.id + reply.statusCode)),
    ),
  )
  .addHook(
    "onRequestAbort",
    onFastify(async (scope, request) => request.log.info(scope.user)),
  )
  .setErrorHandler(
    onFastify((scope, error: Error, request: FastifyRequest, reply: FastifyReply) =>
      reply.send(scope.user + error.message + request.id),
    ),
  )
  .get(
    "/",
    onFastify(function (scope) {
      return this.version + scope.user;
    }),
  );

const onFetch = forFetch.requestScope({}, Visit, { values: (request) => ({ user: request.url }) });
export const GET: (
  request: globalThis.Request,
  context: { params: Promise<{ id: string }> },
) => Promise<globalThis.Response> = onFetch(
  async (scope, request, context: { params: Promise<{ id: string }> }) => {
    const count: number = await onFetch.keep(scope, Promise.resolve(1));
    return new globalThis.Response(request.url + (await context.params).id + count);
  },
);
const onWorker = forFetch.requestScope({}, Visit, { values: (_request, env: { user: string }) => env });
export const worker = {
  fetch: onWorker((scope, _request, env) => new globalThis.Response(scope.user + env.user)),
};
// @ts-expect-error
onFetch((scope) => scope.user);

// Apart from a route, a handler gets the framework's plain types.
export const apart = [
  onExpress((scope, request, response) => response.send(scope.user + request.path)),
  onFastify((scope, request, reply) => reply.send(scope.user + request.id)),
];

fastify().get<{ Reply: string }>(
  "/",
  // @ts-expect-error
  onFastify((_scope, _request, reply) => void reply.send(1)),
);
express().get(
  "/:id",
  onExpress((scope, request, response) => response.send(scope.user + request.params.id)),
);
