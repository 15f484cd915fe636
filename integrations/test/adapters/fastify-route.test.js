import { get } from "node:http";
import websocket from "@fastify/websocket";
import { expect } from "chai";
import newest from "fastify";
import oldest from "fastify-5.0";
import { requestScope } from "reactor-di/fastify";
import { signal } from "./differential/trial.js";
import { createGate, holdLongTimers, nextDisconnect, someTurns } from "./gate.js";
import { SHOPS } from "./shop.js";

// An unwrapped step is still running when the response closes, and a wrapped step comes after it.

/** The slow unwrapped step, and the wrapped step that follows it. */
const PAIRS = [
  ["onRequest", "onRequest"],
  ["onRequest", "preParsing"],
  ["preParsing", "preValidation"],
  ["preValidation", "preHandler"],
  ["preHandler", "handler"],
  ["preHandler", "onSend"],
  ["handler", "preSerialization"],
  ["handler", "onSend"],
  ["handler", "onError"],
  ["handler", "error handler"],
  ["preSerialization", "onSend"],
  ["onSend", "onSend"],
  ["onError", "error handler"],
  ["error handler", "onSend"],
  ["onResponse", "onResponse"],
  ["onRequestAbort", "onRequestAbort"],
  ["onTimeout", "onTimeout"],
];

for (const [version, fastify] of Object.entries({ "Fastify 5.0.0": oldest, "the newest Fastify": newest })) {
  describe(`a wrapped step that runs late, on ${version}`, () => {
    let App, Visit, app, clock, gate, logged, scoped, service, late, ranLate;

    before(async () => ({ App, Visit } = await SHOPS[0].build().load("shop.js")));
    beforeEach(() => {
      [app, gate, logged, ranLate, clock] = [new App(), createGate(), [], signal(), holdLongTimers()];
      const write = (line) => logged.push(JSON.parse(line).err?.code);
      service = fastify({ forceCloseConnections: true, logger: { level: "error", stream: { write } } });
      scoped = requestScope(app, Visit, { values: () => ({ user: "a" }) });
      late = scoped(async (scope) => ranLate.fire(scope.session.greet()));
    });
    afterEach(() => (clock.restore(), service.close()));

    const openScope = () =>
      service.addHook(
        "onRequest",
        scoped(async (scope) => void scope.session),
      );

    /** Sends a request. Once `reached` has resolved, the connection ends in the given way. */
    async function request(ending = "client gone", reached = gate.reached) {
      let serverSocket;
      const disconnected = nextDisconnect(
        service.server.once("connection", (socket) => (serverSocket = socket)),
      );
      const client = get(await service.listen({ port: 0, host: "127.0.0.1" }), { agent: false });
      client.on("error", () => {}).on("response", (response) => response.resume());
      await reached;
      if (ending === "timed out") serverSocket.setTimeout(1);
      else if (ending === "client gone") client.destroy();
      await Promise.all([disconnected, gate.reached]);
      await someTurns();
    }

    async function expectScopes(count) {
      await scoped.drain();
      expect({ ...app.tally }).to.deep.equal({ opened: count, closed: count, closedTwice: 0 });
    }

    async function expectLateStepToRun(scopes = 1) {
      gate.open();
      expect(await Promise.race([ranLate, clock.patienceEnds])).to.equal("a");
      await expectScopes(scopes);
      expect(logged).to.not.include("DISPOSED");
    }

    for (const [slow, wrapped] of PAIRS) {
      for (const style of ["a promise", "a callback"]) {
        it(`has its scope in ${wrapped}, after ${style} in ${slow}`, async () => {
          const fails = [slow, wrapped].some((name) => /error/i.test(name));
          const isEvent = ["onRequestAbort", "onTimeout"].includes(slow);
          const answer = () => (fails && slow !== "error handler" ? new Error("No.") : { a: 1 });
          const arrived = signal();
          let handler = async () => (
            arrived.fire(),
            isEvent ? new Promise(() => {}) : fails ? new Error("No.") : {}
          );

          const isHook = !slow.endsWith("handler");
          const slowStep =
            style === "a promise"
              ? async (_request) => gate.pause().then(() => (isHook ? undefined : answer()))
              : (...args) =>
                  void gate.pause().then(() => (isHook ? args.at(-1)() : args.at(-1).send(answer())));
          openScope();
          for (const [name, step] of [
            [slow, slowStep],
            [wrapped, late],
          ]) {
            if (name === "handler") handler = step;
            else if (name === "error handler") service.setErrorHandler(step);
            else service.addHook(name, step);
          }
          service.get("/", handler);

          const ending = { onResponse: "sent", onTimeout: "timed out" }[slow];
          await request(ending, isEvent ? arrived : gate.reached);
          expect(app.tally.closed).to.equal(0);
          await expectLateStepToRun();
        });
      }
    }

    it("has its scope in a handler that another plugin has wrapped in turn", async () => {
      await service.register(websocket);
      openScope()
        .addHook("preHandler", async () => gate.pause())
        .get("/", late);
      await request();
      await expectLateStepToRun();
    });

    it("has its scope in the handler of callNotFound()", async () => {
      openScope()
        .setNotFoundHandler({ preHandler: async () => gate.pause() }, late)
        .get("/", (_request, reply) => reply.callNotFound());
      await request();
      await expectLateStepToRun();
    });

    it("gets a new scope if only onRequestAbort has had one", async () => {
      service
        .addHook("onRequest", async () => gate.pause())
        .addHook(
          "onRequestAbort",
          scoped(async (scope) => void scope.session),
        )
        .get("/", late);
      await request();
      await expectLateStepToRun(2);
    });

    it("does not wait for a step that no wrapped step follows", async () => {
      openScope()
        .addHook("onResponse", async () => gate.pause())
        .get("/", async () => "yes");
      await request("sent");
      await expectScopes(1);
    });

    it("does not wait for an unwrapped handler that has sent the reply and returns it", async () => {
      openScope()
        .addHook("onSend", late)
        .get("/", async (_request, reply) => gate.pause().then(() => reply.send("yes")));
      await request();
      await expectLateStepToRun();
    });

    it("stops waiting for a step that takes too long, and logs the wrapped step that it then skips", async () => {
      openScope()
        .addHook("onResponse", async () => gate.pause())
        .addHook("onResponse", late)
        .get("/", async () => "yes");
      await request("sent");
      clock.release();
      await expectScopes(1);
      gate.open();
      await someTurns();
      expect(logged).to.include("DISPOSED");
    });

    it("calls a lazy thenable of an unwrapped handler once", async () => {
      let queries = 0;
      // oxlint-disable-next-line unicorn/no-thenable
      const query = { then: (resolve) => resolve(`query ${++queries}`) };
      openScope()
        .addHook("onSend", late)
        .get("/", () => query);
      expect([(await service.inject("/")).body, queries]).to.deep.equal(["query 1", 1]);
      await expectScopes(1);
    });
  });
}
