import { once } from "node:events";
import { serve, upgradeWebSocket } from "@hono/node-server";
import { createNodeWebSocket } from "@hono/node-ws";
import { expect } from "chai";
import { Hono } from "hono";
import { Hono as Oldest } from "hono-4.0";
import { etag } from "hono/etag";
import { stream } from "hono/streaming";
import { timeout } from "hono/timeout";
import { requestScope } from "reactor-di/hono";
import { WebSocket, WebSocketServer } from "ws";
import { createGate, holdLongTimers, someTurns } from "./gate.js";
import { SHOPS } from "./shop.js";

describe("the adapter for Hono", () => {
  let App, Visit, app, gate, scoped, server;

  before(async () => ({ App, Visit } = await SHOPS[0].build().load("shop.js")));
  beforeEach(() => {
    [app, gate, server] = [new App(), createGate(), undefined];
    scoped = requestScope(app, Visit, { values: () => ({ user: "a" }) });
  });
  afterEach(() => server?.close().closeAllConnections());

  async function listen({ fetch }, options) {
    server = serve({ fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false, ...options });
    await once(server, "listening");
    return `http://127.0.0.1:${server.address().port}`;
  }

  async function expectOneScope(log) {
    await scoped.drain();
    expect([app.log, { ...app.tally }]).to.deep.equal([log, { opened: 1, closed: 1, closedTwice: 0 }]);
  }

  const orders = {
    "after timeout()": () => [timeout(1), scoped],
    "on both sides of timeout()": () => [scoped, timeout(1), scoped],
  };
  for (const [order, middleware] of Object.entries(orders)) {
    for (const isOnNode of [true, false]) {
      it(`keeps the scope for a late handler if it is used ${order}, ${isOnNode ? "on" : "without"} Node's server`, async () => {
        const service = new Hono().use(...middleware()).get("/", async (c) => {
          await gate.pause();
          app.log.push(c.var.scope.session.greet());
          return c.text("late");
        });
        const response = await (isOnNode ? fetch(await listen(service)) : service.request("/"));
        await someTurns();
        gate.open();
        await expectOneScope(["a"]);
        expect([response.status, await response.text()]).to.deep.equal([504, "Gateway Timeout"]);
      });
    }
  }

  it("keeps the scope for a late handler that is wrapped in keepScope", async () => {
    const late = (c) => gate.pause().then(() => (app.log.push(c.var.scope.session.greet()), c.text("late")));
    const service = new Hono().use(scoped, timeout(1)).get("/", (c) => c.var.keepScope(late)(c));
    expect(await fetch(await listen(service))).to.include({ status: 504 });
    await someTurns();
    gate.open();
    await expectOneScope(["a"]);
  });

  for (const helper of ["@hono/node-server", "@hono/node-ws"]) {
    async function connect(refuse) {
      const service = new Hono().use(
        scoped,
        async (c, next) => c.var.scope.session && (refuse ? c.text("no", 401) : next()),
      );
      const sockets = helper === "@hono/node-ws" ? createNodeWebSocket({ app: service }) : undefined;
      const events = (c) => ({
        onMessage: (_event, socket) => someTurns().then(() => socket.send(c.var.scope.session.greet())),
        onClose: c.var.keepScope(() => someTurns().then(() => app.log.push(c.var.scope.session.greet()))),
      });
      service.get("/", (sockets?.upgradeWebSocket ?? upgradeWebSocket)(events));
      const url = await listen(
        service,
        !sockets && { websocket: { server: new WebSocketServer({ noServer: true }) } },
      );
      sockets?.injectWebSocket(server);
      return new WebSocket(url);
    }

    it(`keeps the scope until a WebSocket of ${helper} is closed`, async () => {
      const socket = await connect(false);
      await once(socket, "open");
      socket.send("Who?");
      expect(String((await once(socket, "message"))[0])).to.equal("a");
      socket.close();
      await expectOneScope(["a"]);
    });

    it(`disposes of the scope of an upgrade by ${helper} that is refused`, async () => {
      const [error] = await once(await connect(true), "error");
      expect(error.message).to.include("401");
      await expectOneScope([]);
    });
  }

  /** Writes more chunks than any buffer on the way takes. */
  const writeChunks = (c) =>
    stream(
      c,
      c.var.keepScope(async (body) => {
        for (let count = 0; count < 200; count++) await body.write(c.var.scope.session.greet().repeat(1000));
      }),
    );

  for (const isOnNode of [true, false]) {
    describe(isOnNode ? "on Node's server" : "without Node's server", () => {
      const ask = async (service, init) =>
        isOnNode ? fetch(await listen(service), init) : service.request("/", init);

      it("gives an outer etag() the same body on HEAD as on GET", async () => {
        const service = new Hono().use(etag(), scoped).get("/", writeChunks);
        const [head, get] = [await ask(service, { method: "HEAD" }), await service.request("/")];
        expect(await get.text()).to.have.lengthOf(200_000);
        expect(head.headers.get("etag")).to.be.a("string").and.equal(get.headers.get("etag"));
        await scoped.drain();
        expect({ ...app.tally }).to.deep.equal({ opened: 2, closed: 2, closedTwice: 0 });
      });

      const passThrough = (c, next) =>
        next().then(() => {
          c.res = new Response(c.res.body.pipeThrough(new TransformStream()), c.res);
        });
      const DROPS = {
        "on HEAD": ["HEAD", (_c, next) => next()],
        "on HEAD, after outer middleware has begun to read it": ["HEAD", passThrough],
        "by outer middleware that fails": [
          "GET",
          (_c, next) => next().then(() => Promise.reject(new Error("No."))),
        ],
      };
      for (const [when, [method, outer]] of Object.entries(DROPS)) {
        it(`disposes of the scope when a streamed body is dropped ${when}`, async () => {
          const service = new Hono()
            .use(outer, scoped)
            .get("/", writeChunks)
            .onError((_error, c) => c.text("failed", 500));
          const clock = holdLongTimers();
          try {
            await (await ask(service, { method })).text();
            clock.release();
            await expectOneScope([]);
          } finally {
            clock.restore();
          }
        });
      }
    });
  }

  it("passes on a fetched response, whose headers are read-only", async () => {
    for (const Version of [Hono, Oldest]) {
      const response = await new Version()
        .use(scoped)
        .get("/", () => fetch("data:text/csv,a"))
        .request("/");
      expect([response.headers.get("content-type"), await response.text()]).to.deep.equal(["text/csv", "a"]);
    }
  });
});
