import express, { type Request } from "express";
import fastify from "fastify";
import { Hono } from "hono";
import { stream } from "hono/streaming";
import * as forExpress from "reactor-di/express";
import * as forFastify from "reactor-di/fastify";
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
