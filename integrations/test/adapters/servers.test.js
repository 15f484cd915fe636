import { once } from "node:events";
import { get } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { createGate, errorLogOf, holdLongTimers, nextDisconnect, someTurns } from "./gate.js";
import { SERVERS } from "./servers.js";
import { SHOPS } from "./shop.js";

// The plugins take turns.
for (const [at, [framework, start]] of Object.entries(SERVERS).entries()) {
  const shop = SHOPS[at % SHOPS.length];

  describe(`the ${framework} adapter, through ${shop.name}`, () => {
    let App, Visit, app, gate, errors, server, scoped;

    before(async () => ({ App, Visit } = await shop.build().load("shop.js")));
    afterEach(() => server.close().closeAllConnections());

    async function listen(onError) {
      [app, gate, errors] = [new App(), createGate(), []];
      ({ server, scoped } = await start({ app, Visit, pause: gate.pause, errors, onError }));
    }

    const send = (path, user) =>
      get({ host: "127.0.0.1", port: server.address().port, path, headers: user && { "x-user": user } });

    async function ask(path, user) {
      const [response] = await once(send(path, user), "response");
      return `${response.statusCode} ${await text(response)}`.trim();
    }

    async function expectScopes(count) {
      await scoped.drain();
      expect({ ...app.tally }).to.deep.equal({ opened: count, closed: count, closedTwice: 0 });
    }

    async function expectOpenUntilTheGateOpens() {
      await someTurns();
      expect(app.tally.closed).to.equal(0);
      gate.open();
    }

    it("gives concurrent requests a scope each, shared by their handlers", async () => {
      await listen();
      const answers = Promise.all([ask("/greet", "a"), ask("/greet", "b")]);
      await gate.reached;
      await expectOpenUntilTheGateOpens();
      expect(await answers).to.deep.equal(["200 a", "200 b"]);
      await expectScopes(2);
    });

    it("disposes after an error, and after a path that has no handler", async () => {
      await listen();
      gate.open();
      expect(await ask("/fail", "a")).to.equal("500");
      expect(await ask("/nowhere", "a")).to.match(/^404/);
      expect(errors).to.deep.equal(["No."]);
      await expectScopes(2);
    });

    it("treats a failure to get the values as a handler's", async () => {
      await listen();
      expect([await ask("/greet"), errors]).to.deep.equal(["500", ["Who?"]]);
      await expectScopes(0);
    });

    it("keeps the scope for a streamed body", async () => {
      await listen();
      const [response] = await once(send("/stream", "a"), "response");
      await expectOpenUntilTheGateOpens();
      expect(await text(response)).to.equal("aa");
      await expectScopes(1);
    });

    for (const path of ["/greet", "/fail", "/stream"]) {
      it(`waits for the handler of ${path} when the client hangs up`, async () => {
        await listen();
        const disconnected = nextDisconnect(server);
        const request = send(path, "a").on("error", () => {});
        await gate.reached;
        // So the scope is neither lost to a time limit, nor closed only by one.
        const clock = holdLongTimers();
        try {
          // Node's server for fetch handlers logs a hang-up that comes before the first byte.
          await errorLogOf(async () => {
            request.destroy();
            await disconnected;
            await expectOpenUntilTheGateOpens();
            await expectScopes(1);
          });
        } finally {
          clock.restore();
        }
        expect(errors).to.not.include("The session is closed.");
      });
    }

    it("does not wait for a stream that only a finalizer can end", async () => {
      await listen();
      const request = send("/idle", "a").on("error", () => {});
      await once(request, "response");
      const clock = holdLongTimers();
      try {
        clock.release();
        request.destroy();
        await expectScopes(1);
      } finally {
        clock.restore();
      }
    });

    it("disposes of pipelined requests whose connection closes", async () => {
      await listen();
      const disconnected = nextDisconnect(server);
      const socket = connect(server.address().port, "127.0.0.1");
      socket.write("GET /greet HTTP/1.1\r\nHost: shop\r\nX-User: a\r\n\r\n".repeat(20));
      await gate.reached;
      socket.destroy();
      await disconnected;
      await expectOpenUntilTheGateOpens();
      await expectScopes(20);
    });

    it("logs a finalizer's failure, and serves on", async () => {
      await listen();
      gate.open();
      const log = await errorLogOf(async () => {
        expect([await ask("/greet", "sticky"), await ask("/greet", "b")]).to.deep.equal([
          "200 sticky",
          "200 b",
        ]);
        await expectScopes(2);
      });
      expect(log.map(({ message }) => message)).to.deep.equal(["1 of the finalizers of Visit failed."]);
    });

    it("hands the failure to onError, and survives that failing too", async () => {
      await listen((error) => Promise.reject(error.errors[0]));
      gate.open();
      const log = await errorLogOf(async () => {
        await ask("/greet", "sticky");
        await expectScopes(1);
      });
      expect(log.map(({ message }) => message)).to.deep.equal(["It will not close."]);
    });
  });
}
