import { once } from "node:events";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { serve } from "@hono/node-server";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";
import { stream } from "hono/streaming";
import * as forExpress from "reactor-di/express";
import * as forFastify from "reactor-di/fastify";
import * as forFetch from "reactor-di/fetch";
import * as forHono from "reactor-di/hono";
import { bytesOf } from "./differential/trial.js";

// The same service on each framework. A middleware opens the session. Then `/greet` answers with its
// user after `pause()`, `/fail` throws, and `/stream` sends the user before and after `pause()`.
// `/idle` sends it once, and then waits for an event that only a finalizer brings.
// `pause` gets the scope, except from the source of a stream. `errors` gets what handlers throw. Each gives `{ server, scoped }`, listening on loopback.

const userOf = (headers) => {
  if (!headers["x-user"]) throw new Error("Who?");
  return { user: headers["x-user"] };
};

async function greet(scope, pause) {
  await pause(scope);
  return scope.session.greet();
}

async function fail(scope, pause) {
  await greet(scope, pause);
  throw new Error("No.");
}

async function* chunks(scope, pause) {
  yield scope.session.greet();
  await pause();
  yield scope.session.greet();
}

async function* idle(scope) {
  const next = scope.feed.next();
  yield scope.session.greet();
  await next;
}

async function listen(fetch) {
  const server = serve({ fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false });
  await once(server, "listening");
  return server;
}

export const SERVERS = {
  async express({ app, Visit, pause, errors, onError, current }) {
    const scoped = forExpress.requestScope(app, Visit, {
      values: ({ headers }) => userOf(headers),
      onError,
      current,
    });
    const server = express()
      .use(scoped((scope, request, response, next) => scope.session && next()))
      .get(
        "/greet",
        scoped(async (scope, request, response) => response.send(await greet(scope, pause))),
      )
      .get(
        "/fail",
        scoped((scope) => fail(scope, pause)),
      )
      .get(
        "/stream",
        scoped((scope, request, response) => pipeline(chunks(scope, pause), response)),
      )
      .get(
        "/idle",
        scoped((scope, request, response) => Readable.from(idle(scope)).pipe(response)),
      )
      .use((error, request, response, _next) => {
        errors.push(error.message);
        response.status(500).end();
      })
      .listen(0, "127.0.0.1");
    await once(server, "listening");
    return { server, scoped };
  },

  async fastify({ app, Visit, pause, errors, onError, current }) {
    const scoped = forFastify.requestScope(app, Visit, {
      values: ({ headers }) => userOf(headers),
      onError,
      current,
    });
    const write = (line) => console.error(JSON.parse(line).err);
    const service = fastify({ logger: { level: "error", stream: { write } } })
      .addHook(
        "onRequest",
        scoped((scope) => void scope.session),
      )
      .get(
        "/greet",
        scoped((scope) => greet(scope, pause)),
      )
      .get(
        "/fail",
        scoped((scope) => fail(scope, pause)),
      )
      .get(
        "/stream",
        scoped(async (scope) => Readable.from(chunks(scope, pause))),
      )
      .get(
        "/idle",
        scoped(async (scope, request, reply) => reply.send(Readable.from(idle(scope)))),
      )
      .setErrorHandler((error, request, reply) => {
        errors.push(error.message);
        reply.code(500).send();
      });
    await service.listen({ port: 0, host: "127.0.0.1" });
    return { server: service.server, scoped };
  },

  async hono(settings) {
    const { service, scoped } = honoService(settings);
    return { server: await listen(service.fetch), scoped };
  },

  async fetch({ app, Visit, pause, errors, onError, current }) {
    const values = ({ headers }) => userOf(Object.fromEntries(headers));
    const scoped = forFetch.requestScope(app, Visit, { values, onError, current });
    const routes = {
      "/greet": scoped(async (scope) => new Response(await greet(scope, pause))),
      "/fail": scoped((scope) => fail(scope, pause)),
      "/stream": scoped((scope) => new Response(bytesOf(chunks(scope, pause)))),
      "/idle": scoped((scope) => new Response(bytesOf(idle(scope)))),
    };
    const notFound = () => new Response(null, { status: 404 });
    const service = scoped(
      (scope, request) => scope.session && (routes[new URL(request.url).pathname] ?? notFound)(request),
    );
    const server = await listen((request) =>
      service(request).catch((error) => {
        errors.push(error.message);
        return new Response(null, { status: 500 });
      }),
    );
    return { server, scoped };
  },
};

export function honoService({ app, Visit, pause, errors, onError, current }) {
  const scoped = forHono.requestScope(app, Visit, {
    values: (c) => userOf(c.req.header()),
    onError,
    current,
  });
  const send = (c) => async (body) => {
    for await (const chunk of chunks(c.var.scope, pause)) await body.write(chunk);
  };
  const service = new Hono()
    .use(scoped, (c, next) => c.var.scope.session && next())
    .get("/greet", async (c) => c.text(await greet(c.var.scope, pause)))
    .get("/fail", (c) => fail(c.var.scope, pause))
    .get("/stream", (c) => stream(c, c.var.keepScope(send(c))))
    .get("/idle", (c) => c.body(bytesOf(idle(c.var.scope))))
    .get("/pulled", (c) =>
      c.body(ReadableStream.from(chunks(c.var.scope, pause)).pipeThrough(new TextEncoderStream())),
    )
    .onError((error, c) => {
      errors.push(error.message);
      return c.body(null, 500);
    });
  return { service, scoped };
}
