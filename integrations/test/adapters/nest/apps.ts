import { get } from "node:http";
import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { ExpressAdapter } from "@nestjs/platform-express";
import { FastifyAdapter } from "@nestjs/platform-fastify";

export const PLATFORMS = { Express: ExpressAdapter, Fastify: FastifyAdapter };

const running = new Set();

export function nestModule(metadata) {
  @Module(metadata)
  class Feature {}
  return Feature;
}

/** A global module that provides one token. */
export function globally(provider) {
  return { module: nestModule({}), global: true, providers: [provider], exports: [provider] };
}

export async function boot(metadata) {
  const options = { logger: false, abortOnError: false };
  const app = await NestFactory.createApplicationContext(nestModule(metadata), options);
  running.add(app);
  return app;
}

/** Listens on a free port of the loopback interface. */
export async function serve(Platform, metadata) {
  const app = await NestFactory.create(nestModule(metadata), new Platform(), {
    logger: false,
    abortOnError: false,
  });
  running.add(app);
  await app.listen(0, "127.0.0.1");
  const { port } = app.getHttpServer().address();
  const send = (path, headers) => {
    const request = get({ host: "127.0.0.1", port, path, headers, agent: false });
    const answer = new Promise((resolve) => {
      request.on("error", resolve).on("response", async (response) => {
        const chunks = await response.toArray().catch(() => []);
        resolve(`${response.statusCode} ${chunks.join("")}`);
      });
    });
    return Object.assign(answer, { request });
  };
  /** Resolves once the server has noticed. */
  const hangUp = async ({ request }) => {
    request.destroy();
    const server = app.getHttpServer();
    while (await new Promise((resolve) => server.getConnections((_error, count) => resolve(count))))
      await turns(1);
    await turns(3);
  };
  return { app, send, hangUp };
}

export function close(app) {
  running.delete(app);
  return app.close();
}

export async function closeApps() {
  for (const app of running) await close(app);
}

export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}

/** A promise that `open` resolves. */
export function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

export async function turns(count) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
}
