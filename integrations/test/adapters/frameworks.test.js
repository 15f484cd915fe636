import { once } from "node:events";
import { get } from "node:http";
import { connect } from "node:http2";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import express from "express";
import fastify from "fastify";
import * as forExpress from "reactor-di/express";
import * as forFastify from "reactor-di/fastify";
import * as forFetch from "reactor-di/fetch";
import * as forHono from "reactor-di/hono";
import { typeErrors } from "../../../spec/runner/types.js";
import { createGate, nextDisconnect, someTurns } from "./gate.js";
import { honoService } from "./servers.js";
import { SHOPS } from "./shop.js";

// What only one of the frameworks has.

for (const shop of SHOPS) {
  describe(`the adapters, through ${shop.name}`, () => {
    let App, Visit, app, gate;
    const values = () => ({ user: "a" });

    before(async () => ({ App, Visit } = await shop.build().load("shop.js")));
    beforeEach(() => ([app, gate] = [new App(), createGate()]));

    async function expectOneScope(scoped) {
      await scoped.drain();
      expect({ ...app.tally }).to.deep.equal({ opened: 1, closed: 1, closedTwice: 0 });
    }

    it("refuse wrong arguments at once", () => {
      for (const { requestScope } of [forExpress, forFastify, forFetch, forHono]) {
        const codeOf = (...args) =>
          expect(() => requestScope(...args))
            .to.throw()
            .with.property("code");
        codeOf(App, Visit).equal("INVALID_ARGUMENT");
        codeOf(app, app).equal("NOT_A_CLASS");
        for (const options of [values, null, { value: values }, { values: {} }, { current: "yes" }])
          codeOf(app, Visit, options).equal("INVALID_ARGUMENT");
      }
    });

    it("refuse to wrap what is no function", () => {
      for (const { requestScope } of [forExpress, forFastify, forFetch])
        expect(() => requestScope(app, Visit)({}))
          .to.throw()
          .with.property("code", "INVALID_ARGUMENT");
    });

    describe("Express, when the client hangs up during other middleware", () => {
      /** Gives the code of the error that the route ends in, or the greeting. */
      async function hangUp(scoped, ...before) {
        let end;
        const outcome = new Promise((resolve) => (end = resolve));
        const server = express()
          .use(...before, (request, response, next) => gate.pause().then(next))
          .use(scoped((scope) => end(scope.session.greet())))
          .use((error, _request, _response, _next) => end(error.code))
          .listen(0, "127.0.0.1");
        await once(server, "listening");
        const disconnected = nextDisconnect(server);
        const request = get({ host: "127.0.0.1", port: server.address().port }).on("error", () => {});
        await gate.reached;
        request.destroy();
        await Promise.all([disconnected, once(server.close(), "close")]);
        await someTurns();
        gate.open();
        return outcome;
      }

      it("still disposes of a scope that is opened afterwards", async () => {
        const scoped = forExpress.requestScope(app, Visit, { values });
        expect(await hangUp(scoped)).to.equal("a");
        await expectOneScope(scoped);
      });

      it("does not run a handler on a scope that is gone", async () => {
        const scoped = forExpress.requestScope(app, Visit, { values });
        const first = scoped((scope, request, response, next) => scope.session && next());
        expect(await hangUp(scoped, first)).to.equal("DISPOSED");
        await expectOneScope(scoped);
      });
    });

    describe("Fastify", () => {
      it("works under inject(), with a handler that replies later and an onResponse hook", async () => {
        const scoped = forFastify.requestScope(app, Visit, { values });
        const seen = [];
        const service = fastify()
          .addHook(
            "onResponse",
            scoped(async (scope) => void seen.push(scope.session.greet())),
          )
          .get(
            "/",
            scoped((scope, request, reply) => void someTurns().then(() => reply.send(scope.session.greet()))),
          );
        expect((await service.inject("/")).body).to.equal("a");
        await expectOneScope(scoped);
        expect(seen).to.deep.equal(["a"]);
      });

      it("works over HTTP/2", async () => {
        const scoped = forFastify.requestScope(app, Visit, { values });
        const service = fastify({ http2: true }).get(
          "/",
          scoped((scope) => scope.session.greet()),
        );
        const client = connect(await service.listen({ port: 0, host: "127.0.0.1" }));
        try {
          expect(await text(client.request())).to.equal("a");
          await expectOneScope(scoped);
        } finally {
          client.close();
          await service.close();
        }
      });
    });

    describe("Hono, without Node's server", () => {
      let service, scoped;
      const request = (path, init) => service.request(path, { headers: { "x-user": "a" }, ...init });

      beforeEach(() => ({ service, scoped } = honoService({ app, Visit, pause: gate.pause, errors: [] })));

      async function expectOpenUntilTheGateOpens() {
        await someTurns();
        expect(app.tally.closed).to.equal(0);
        gate.open();
      }

      it("disposes although nobody reads a plain body, and tells an edge runtime to wait", async () => {
        gate.open();
        const waits = [];
        const context = { waitUntil: (promise) => waits.push(promise) };
        const response = await service.request("/greet", { headers: { "x-user": "a" } }, {}, context);
        await Promise.all(waits);
        expect([waits.length, app.tally.closed]).to.deep.equal([1, 1]);
        expect(response.headers.get("content-type")).to.match(/^text\/plain/);
        expect(await response.text()).to.equal("a");
      });

      it("disposes after an error", async () => {
        gate.open();
        expect(await request("/fail")).to.have.property("status", 500);
        await expectOneScope(scoped);
      });

      it("keeps the scope until a streamed body ends", async () => {
        const body = (await request("/pulled")).text();
        await expectOpenUntilTheGateOpens();
        expect(await body).to.equal("aa");
        await expectOneScope(scoped);
      });

      it("disposes when the body is cancelled, once its source has stopped", async () => {
        const { body } = await request("/stream");
        await gate.reached;
        await body.cancel();
        await expectOpenUntilTheGateOpens();
        await expectOneScope(scoped);
      });

      it("gives up an endless body when the request is aborted, or only wants the head", async () => {
        service.get("/endless", (c) =>
          c.body(new ReadableStream({ pull: (body) => body.enqueue(Buffer.of(1)) })),
        );
        const client = new AbortController();
        const response = await request("/endless", { signal: client.signal });
        await expectOpenUntilTheGateOpens();
        client.abort();
        await expectOneScope(scoped);
        expect(await response.text().catch(({ name }) => name)).to.equal("AbortError");

        await request("/endless", { method: "HEAD" });
        await scoped.drain();
        expect(app.tally.closed).to.equal(2);
      });
    });
  });
}

describe("the adapters' types", () => {
  it("show a handler its module's members, and keep the framework's own", () => {
    expect(typeErrors([join(import.meta.dirname, "typed.tsx")], { jsx: "react-jsx" })).to.equal("");
  });
});
