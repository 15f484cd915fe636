import { expect } from "chai";
import { requestScope } from "reactor-di/fetch";
import { bytesOf } from "./differential/trial.js";
import { createGate, holdLongTimers, someTurns } from "./gate.js";
import { SHOPS } from "./shop.js";

describe("the adapter for fetch handlers", () => {
  let App, Visit, app, gate, scoped;
  const request = (init) => new Request("http://127.0.0.1/", init);

  before(async () => ({ App, Visit } = await SHOPS[0].build().load("shop.js")));
  beforeEach(() => {
    [app, gate] = [new App(), createGate()];
    scoped = requestScope(app, Visit, { values: (_request, env) => ({ user: env?.user ?? "a" }) });
  });

  async function expectScopes(count) {
    await scoped.drain();
    expect({ ...app.tally }).to.deep.equal({ opened: count, closed: count, closedTwice: 0 });
  }

  async function expectOpen() {
    await someTurns();
    expect({ ...app.tally }).to.include({ opened: 1, closed: 0 });
  }

  function endless(scope) {
    return new Response(
      new ReadableStream({ pull: (body) => body.enqueue(Buffer.from(scope.session.greet())) }),
    );
  }

  it("gives `values` all arguments, and tells an edge runtime to wait for the finalizers", async () => {
    const waits = [];
    const handler = scoped(
      (scope) => new Response(scope.session.greet(), { status: 201, statusText: "Made" }),
    );
    const response = await handler(request(), { user: "b" }, { waitUntil: (work) => waits.push(work) });
    await Promise.all(waits);
    expect([waits.length, app.tally.closed]).to.deep.equal([1, 1]);
    expect([response.status, response.statusText, await response.text()]).to.deep.equal([201, "Made", "b"]);
  });

  it("gives a new scope to a request that is served again", async () => {
    const [handler, again] = [scoped((scope) => new Response(scope.session.greet())), request()];
    expect([await (await handler(again)).text(), await (await handler(again)).text()]).to.deep.equal([
      "a",
      "a",
    ]);
    await expectScopes(2);
  });

  it("keeps the scope until a body is cancelled", async () => {
    const { body } = await scoped(endless)(request());
    await expectOpen();
    await body.cancel();
    await expectScopes(1);
  });

  it("gives up a body if the request is aborted, before or after, or wants only the head", async () => {
    const client = new AbortController();
    const response = await scoped(endless)(request({ signal: client.signal }));
    await expectOpen();
    client.abort();
    await scoped(endless)(request({ signal: client.signal }));
    await scoped(endless)(request({ method: "HEAD" }));
    await expectScopes(3);
    expect(await response.text().catch(({ name }) => name)).to.equal("AbortError");
  });

  for (const method of ["GET", "HEAD"]) {
    it(`gives up a body that nothing reads on ${method}, and fails a later read of it`, async () => {
      const clock = holdLongTimers();
      try {
        const response = await scoped(endless)(request({ method }));
        await expectOpen();
        clock.release();
        await expectScopes(1);
        expect(await response.text().catch(({ message }) => message)).to.include("not read in time");
      } finally {
        clock.restore();
      }
    });
  }

  it("gives up an endless body on HEAD even if the server keeps reading it", async () => {
    const clock = holdLongTimers();
    try {
      const idle = (scope) =>
        new Response(new ReadableStream({ pull: () => scope.session && scope.feed.next() }));
      const read = (await scoped(idle)(request({ method: "HEAD" }))).text().catch(({ message }) => message);
      await expectOpen();
      clock.release();
      await expectScopes(1);
      expect(await read).to.include("not read in time");
    } finally {
      clock.restore();
    }
  });

  it("sets no time limit on a body that is being read", async () => {
    const clock = holdLongTimers();
    try {
      const reader = (await scoped(endless)(request())).body.getReader();
      await reader.read();
      clock.release();
      await expectOpen();
      await reader.cancel();
      await expectScopes(1);
    } finally {
      clock.restore();
    }
  });

  it("disposes of the scope if waitUntil throws", async () => {
    const context = {
      waitUntil: () => {
        throw new Error("No.");
      },
    };
    const outcome = await scoped(endless)(request(), {}, context).catch(({ message }) => message);
    expect([outcome, await scoped.drain()]).to.deep.equal(["No.", undefined]);
  });

  for (const count of [0, 1, 2, 5]) {
    it(`passes on the failure of a body after ${count} chunks`, async () => {
      async function* failing({ session }) {
        yield* session.greet().repeat(count);
        throw new Error("No.");
      }
      const response = await scoped((scope) => new Response(bytesOf(failing(scope))))(request());
      expect(await response.text().catch(({ message }) => message)).to.equal("No.");
      await expectScopes(1);
    });
  }

  it("has one read of a body pending at a time, as Workers demand", async () => {
    const original = new Response(ReadableStream.from(["a", "b", "c"].map((text) => Buffer.from(text))));
    const reader = original.body.getReader();
    const { read } = reader;
    const pending = [];
    let count = 0;
    reader.read = () => (pending.push(++count), read.call(reader).finally(() => count--));
    Object.defineProperties(original.body, { locked: { value: false }, getReader: { value: () => reader } });
    expect(await (await scoped(() => original)(request())).text()).to.equal("abc");
    expect(pending).to.deep.equal([1, 1, 1, 1]);
  });

  it("keeps the scope for work that is given to keep(), and passes on its outcome", async () => {
    let kept;
    await scoped((scope) => {
      kept = scoped.keep(
        scope,
        gate.pause().then(() => scope.session.greet()),
      );
      return new Response(scope.session.greet());
    })(request());
    await expectOpen();
    gate.open();
    expect(await kept).to.equal("a");
    await expectScopes(1);
  });

  it("refuses to keep a scope that is gone, or for what is no promise", async () => {
    let gone;
    await scoped((scope) => {
      expect(() => scoped.keep((gone = scope), () => {}))
        .to.throw()
        .with.property("code", "INVALID_ARGUMENT");
    })(request());
    await scoped.drain();
    expect(() => scoped.keep(gone, Promise.resolve()))
      .to.throw()
      .with.property("code", "DISPOSED");
  });
});
