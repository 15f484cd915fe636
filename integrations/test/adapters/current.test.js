import { once } from "node:events";
import { runInNewContext } from "node:vm";
import { AsyncLocalStorage } from "node:async_hooks";
import { expect } from "chai";
import { buildSync } from "esbuild";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";
import { stream } from "hono/streaming";
import { within } from "reactor-di/context";
import { createScope } from "reactor-di";
import * as forExpress from "reactor-di/express";
import * as forFastify from "reactor-di/fastify";
import * as forFetch from "reactor-di/fetch";
import * as forHono from "reactor-di/hono";
import { ROOT } from "../../../scripts/shell.js";
import { bytesOf } from "./differential/trial.js";
import { someTurns } from "./gate.js";
import { SHOPS } from "./shop.js";

// load.test.js checks that concurrent requests never see each other's scope.

for (const shop of SHOPS) {
  describe(`an adapter with current: true, through ${shop.name}`, () => {
    let App, Visit, app;
    const options = { values: () => ({ user: "a" }), current: true };
    const request = () => new Request("http://127.0.0.1/");
    const customer = () => String(app.clerk.customer);
    const customerLater = () => someTurns().then(customer);
    // oxlint-disable-next-line unicorn/no-thenable
    const lazy = (work) => ({ then: (resolve) => resolve(work()) });

    before(async () => ({ App, Visit } = await shop.build().load("shop.js")));
    beforeEach(() => (app = new App()));

    it("enters the scope for the unwrapped Express handlers after a wrapped one", async () => {
      const scoped = forExpress.requestScope(app, Visit, options);
      const server = express()
        .use(
          scoped((_scope, _request, _response, next) => next()),
          express.json(),
        )
        .post("/", async ({ body }, response) => response.send(body.greeting + (await customerLater())))
        .listen(0, "127.0.0.1");
      await once(server, "listening");
      try {
        const response = await fetch(`http://127.0.0.1:${server.address().port}`, {
          method: "POST",
          headers: { "content-type": "application/json" },
          body: JSON.stringify({ greeting: "Hello, " }),
        });
        expect(await response.text()).to.equal("Hello, a");
      } finally {
        server.close().closeAllConnections();
      }
    });

    it("enters the scope for each wrapped Fastify hook, and for a lazy thenable", async () => {
      const scoped = forFastify.requestScope(app, Visit, options);
      const service = fastify().get(
        "/",
        scoped(() => lazy(() => ({ customer: customer() }))),
      );
      const hooks = [
        "onRequest",
        "preParsing",
        "preValidation",
        "preHandler",
        "preSerialization",
        "onSend",
        "onResponse",
      ];
      const seen = [];
      for (const hook of hooks)
        service.addHook(
          hook,
          scoped(async () => void seen.push(await customerLater())),
        );
      expect((await service.inject("/")).json()).to.deep.equal({ customer: "a" });
      await scoped.drain();
      expect(seen).to.deep.equal(hooks.map(() => "a"));
    });

    it("enters the scope for Hono's handlers, and for a keepScope callback whoever calls it", async () => {
      let callback;
      const service = new Hono().use(forHono.requestScope(app, Visit, options)).get("/", (c) => {
        callback = c.var.keepScope(customer);
        return stream(c, async (body) => {
          for (let count = 0; count < 3; count++) await body.write(await customerLater());
        });
      });
      const response = await service.request("/");
      expect([customer(), callback(), await response.text()]).to.deep.equal(["undefined", "a", "aaa"]);
    });

    it("enters the scope for a fetch handler's lazy thenable, and for the source of its body", async () => {
      async function* chunks() {
        for (let count = 0; count < 5; count++) yield customer();
      }
      const respond = () => new Response(bytesOf(chunks()), { statusText: customer() });
      const response = await forFetch.requestScope(app, Visit, options)(() => lazy(respond))(request());
      expect([response.statusText, await response.text()]).to.deep.equal(["a", "aaaaa"]);
    });

    it("runs finalizers in their own scope, whichever request ends it, and onError in none", async () => {
      const seen = [];
      const onError = () => seen.push(customer());
      const scoped = forFetch.requestScope(app, Visit, {
        values: () => ({ user: "sticky" }),
        current: true,
        onError,
      });
      app.log.push = () => seen.push(customer());
      const { body } = await scoped(
        (scope) => (scope.entry, scope.session, new Response(new ReadableStream())),
      )(request());
      await within(createScope(app, Visit, { user: "b" }), () => body.cancel());
      await scoped.drain();
      expect(seen).to.deep.equal(["sticky", "undefined"]);
    });

    it("does not enter the scope without the option", async () => {
      const scoped = forFetch.requestScope(app, Visit, { ...options, current: false });
      expect(await (await scoped(() => new Response(customer()))(request())).text()).to.equal("undefined");
    });
  });
}

for (const entry of ["fetch", "hono"]) {
  describe(`reactor-di/${entry} on a runtime without Node's modules`, () => {
    /** Bundling for a browser fails on any import of a `node:` module. */
    function load(globals) {
      const stdin = { contents: `export * from "reactor-di/${entry}";`, resolveDir: ROOT };
      const { outputFiles } = buildSync({
        stdin,
        bundle: true,
        platform: "browser",
        globalName: "adapter",
        write: false,
      });
      return runInNewContext(`${outputFiles[0].text}; adapter.requestScope`, globals);
    }
    class Visit {}

    it("loads, and refuses only current: true", () => {
      const requestScope = load({});
      expect(requestScope({}, Visit)).to.be.a("function");
      expect(() => requestScope({}, Visit, { current: true })).to.throw("needs AsyncLocalStorage");
    });

    it("accepts a global AsyncLocalStorage", () => {
      expect(load({ AsyncLocalStorage })({}, Visit, { current: true })).to.be.a("function");
    });
  });
}
