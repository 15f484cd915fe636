import { once } from "node:events";
import { get } from "node:http";
import websocket from "@fastify/websocket";
import { expect } from "chai";
import { drizzle } from "drizzle-orm/sql-js";
import { integer, sqliteTable } from "drizzle-orm/sqlite-core";
import newest from "fastify";
import tooOld from "fastify-4";
import oldest from "fastify-5.0";
import { requestScope } from "reactor-di/fastify";
import initSqlJs from "sql.js";
import { createGate, holdLongTimers, someTurns } from "./gate.js";
import { SHOPS } from "./shop.js";

for (const [version, fastify] of Object.entries({ "Fastify 5.0.0": oldest, "the newest Fastify": newest })) {
  describe(`the adapter for ${version}`, () => {
    let App, Visit, app, gate, scoped, service;

    before(async () => ({ App, Visit } = await SHOPS[0].build().load("shop.js")));
    beforeEach(() => {
      [app, gate, service] = [new App(), createGate(), fastify({ forceCloseConnections: true })];
      scoped = requestScope(app, Visit, { values: () => ({ user: "a" }) });
    });
    afterEach(() => service.close());

    async function expectOneScope() {
      await scoped.drain();
      expect({ ...app.tally }).to.deep.equal({ opened: 1, closed: 1, closedTwice: 0 });
    }

    /** Sends a request, and hangs up when it has reached the gate. */
    async function hangUp() {
      const connected = once(service.server, "connection");
      const request = get(await service.listen({ port: 0, host: "127.0.0.1" })).on("error", () => {});
      const [[socket]] = await Promise.all([connected, gate.reached]);
      request.destroy();
      await new Promise((resolve) => socket.on("close", resolve));
    }

    it("runs a Drizzle query that a handler returns once", async () => {
      const database = new (await initSqlJs()).Database();
      database.run("create table orders (id integer primary key)");
      const [db, orders] = [drizzle(database), sqliteTable("orders", { id: integer().primaryKey() })];
      service.post(
        "/",
        scoped(() => db.insert(orders).values({}).returning()),
      );
      expect((await service.inject({ method: "POST", url: "/" })).json()).to.deep.equal([{ id: 1 }]);
      await scoped.drain();
      expect(await db.select().from(orders)).to.deep.equal([{ id: 1 }]);
    });

    describe("with a hook that has neither `done` nor a promise", () => {
      const refusals = {
        401: (reply) => reply.code(401).send("no"),
        302: (reply) => reply.redirect("/elsewhere"),
        404: (reply) => reply.callNotFound(),
      };
      for (const hook of ["onRequest", "preParsing", "preValidation", "preHandler"]) {
        it(`goes on from ${hook} only if that has not answered`, async () => {
          const removed = [];
          service.addHook("onSend", (request, reply, payload) => someTurns().then(() => payload));
          const guard = scoped((scope, request, reply) => void refusals[request.params.status]?.(reply));
          service.delete("/:status", { [hook]: guard }, (request) => removed.push(request.params.status));
          for (const status of [401, 302, 404, 200])
            expect(await service.inject({ method: "DELETE", url: `/${status}` })).to.include({
              statusCode: status,
            });
          expect(removed).to.deep.equal(["200"]);
        });
      }

      it("takes its result for the payload only if it names the payload", async () => {
        service
          .addHook(
            "onSend",
            scoped((scope, request, reply, payload) => payload + scope.session.greet()),
          )
          .addHook(
            "onSend",
            scoped(() => "ignored"),
          )
          .get("/", async () => "to ");
        expect((await service.inject("/")).body).to.equal("to a");
      });
    });

    it("lets Fastify refuse an async hook that also takes `done`", () => {
      expect(() =>
        service.addHook(
          "preHandler",
          scoped(async (scope, request, reply, done) => done()),
        ),
      )
        .to.throw()
        .with.property("code", "FST_ERR_HOOK_INVALID_ASYNC_HANDLER");
      service.addHook(
        "onRequestAbort",
        scoped(async () => {}),
      );
    });

    it("refuses a hook of the application", async () => {
      const failure = await fastify()
        .addHook(
          "onReady",
          scoped(() => {}),
        )
        .ready()
        .catch((error) => error);
      expect(failure.code).to.equal("INVALID_ARGUMENT");
    });

    describe("when the client hangs up", () => {
      let clock;
      beforeEach(() => (clock = holdLongTimers()));
      afterEach(() => clock.restore());

      it("gives up at once a handler that has returned the reply", async () => {
        service.get(
          "/",
          scoped(async (scope, request, reply) => (scope.session, gate.pause(), reply)),
        );
        await hangUp();
        await expectOneScope();
      });

      it("does not take a listener on the reply for a handler that waits", async () => {
        service.get(
          "/",
          scoped(async (scope, request, reply) => {
            reply.then(
              () => {},
              () => {},
            );
            await gate.pause();
            app.log.push(scope.session.greet());
          }),
        );
        await hangUp();
        await someTurns();
        gate.open();
        await expectOneScope();
        expect(app.log).to.deep.equal(["a"]);
      });

      for (const isWrapped of [true, false]) {
        it(`keeps the scope for onSend while a ${isWrapped ? "wrapped" : "bare"} handler waits for the reply`, async () => {
          const handler = async (...args) => args.at(-1).send("yes");
          service
            .addHook(
              "onSend",
              scoped((scope) => gate.pause().then(() => void app.log.push(scope.session.greet()))),
            )
            .get("/", isWrapped ? scoped(handler) : handler);
          await hangUp();
          await someTurns();
          gate.open();
          await expectOneScope();
          expect(app.log).to.deep.equal(["a"]);
        });
      }

      it("does not wait for ever for a hook that is never done", async () => {
        service.addHook(
          "onRequest",
          scoped((scope, _request, _reply, _done) => void (scope.session, gate.pause())),
        );
        await hangUp();
        clock.release();
        await expectOneScope();
      });
    });

    it("names the version that it needs, on Fastify 4", async () => {
      const response = await tooOld()
        .get(
          "/",
          scoped(() => "yes"),
        )
        .inject("/");
      expect(response.json()).to.include({ statusCode: 500, code: "INVALID_ARGUMENT" });
      expect(response.json().message).to.match(/needs Fastify 5 or later, but this server is Fastify 4\.\d/);
    });

    it("keeps the scope for a WebSocket of injectWS()", async () => {
      await service.register(websocket);
      service
        .addHook(
          "onRequest",
          scoped(async (scope) => void scope.session),
        )
        .get(
          "/",
          { websocket: true },
          scoped((scope, socket) => {
            socket.on("message", () => someTurns().then(() => socket.send(scope.session.greet())));
          }),
        );
      await service.ready();
      const socket = await service.injectWS("/");
      socket.send("Who?");
      expect(String(await once(socket, "message"))).to.equal("a,false");
      for (const client of service.websocketServer.clients) client.terminate();
      await expectOneScope();
    });

    if (fastify === newest) {
      it("keeps the scope for a handler that runs on after its handlerTimeout", async () => {
        service.get(
          "/",
          { handlerTimeout: 1 },
          scoped((scope) => gate.pause().then(() => void app.log.push(scope.session.greet()))),
        );
        expect(await fetch(await service.listen({ port: 0, host: "127.0.0.1" }))).to.include({ status: 503 });
        await someTurns();
        gate.open();
        await expectOneScope();
        expect(app.log).to.deep.equal(["a"]);
      });
    }
  });
}
