import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { dispose } from "reactor-di";
import { attach, resolveAsync, share, supervise } from "reactor-di/threads";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject } from "../../../spec/runner/project.js";
import { expectFailure, open, reached, withWorkers } from "./workers.js";

const PROGRAM = `
  import { cached, CachingStrategy, module } from "reactor-di";
  @module(CachingStrategy.THREAD_SAFE)
  export class App {
    /** The runs of each factory; then whether the victim has stopped, and whether it may go on. */
    counters = new Int32Array(new SharedArrayBuffer(16));
    @cached get table() {
      const run = ++this.counters[0];
      return { run, bytes: new Uint8Array(100_000).fill(run), name: "run " + run };
    }
    @cached get report() {
      const run = ++this.counters[1];
      return Promise.resolve({ run, table: this.table });
    }
  }`;
const [STOPPED, RESUME] = [2, 3];

/** Reads `report`, but stops before the `last`th access to shared memory. A copy is stopped half way. */
async function stopAt(app, _, { last, stopped, resume }) {
  const { counters } = app;
  const { notify, store, wait } = Atomics;
  let steps = 0;
  const step = () => {
    if (++steps !== last) return;
    store(counters, stopped, 1);
    notify(counters, stopped);
    wait(counters, resume, 0);
  };
  const watch = (owner, name, before = step) => {
    const original = owner[name];
    owner[name] = function (...args) {
      before(this, original, ...args);
      return original.apply(this, args);
    };
  };
  // A load changes nothing, so stopping there is stopping at the next step.
  for (const name of ["store", "compareExchange", "notify"]) watch(Atomics, name);
  watch(SharedArrayBuffer.prototype, "grow");
  watch(Object.getPrototypeOf(Uint8Array.prototype), "set", (target, set, source) => {
    set.call(target, source.slice(0, source.length / 2));
    step();
  });
  try {
    await app.report;
  } finally {
    store(counters, stopped, 2);
    notify(counters, stopped);
  }
}

function expectWhole({ run, table }, counters) {
  expect([table.run, run], "the last run of each factory").to.deep.equal([counters[0], counters[1]]);
  expect(Math.max(table.run, run)).to.be.at.most(2);
  expect(table.name).to.equal(`run ${table.run}`);
  expect(new Set(table.bytes)).to.deep.equal(new Set([table.run]));
}

describe("a supervised worker that is terminated", () => {
  for (const compiler of COMPILERS) {
    const project = () => buildProject(compiler, { "input.ts": PROGRAM });

    it(`at any step of building and publishing leaves whole values, through ${compiler.name}`, async () => {
      const { folder, load } = project();
      const { App } = await load("input.js");
      const outcomes = new Set();
      for (let last = 1; ; last++) {
        const app = new App();
        // With no deadline, a waiter that nothing wakes fails the test.
        const handle = share(app, { timeoutMs: Infinity });
        const hasFinished = await withWorkers(folder, handle, 1, async (victim) => {
          supervise(app, victim);
          victim.start(stopAt, { last, stopped: STOPPED, resume: RESUME });
          await reached(app.counters, STOPPED);
          const waiting = resolveAsync(app, "report");
          await victim.terminate();
          const report = await waiting;
          expectWhole(report, app.counters);
          expect(report.table).to.equal(app.table);
          expectWhole(await attach(App, handle).report, app.counters);
          outcomes.add(`${report.table.run} ${report.run}`);
          return app.counters[STOPPED] === 2;
        });
        if (hasFinished) break;
      }
      // The runs of `table` and `report`: its death cost no work, one factory's, and both factories'.
      expect([...outcomes]).to.have.members(["1 1", "1 2", "2 2"]);
    });

    it(`but runs on, as in a browser, publishes nothing more, through ${compiler.name}`, async () => {
      const { folder, load } = project();
      const app = new (await load("input.js")).App();
      const handle = share(app);
      await withWorkers(folder, undefined, 1, async (worker) => {
        let posted;
        const webWorker = { terminate() {}, postMessage: (message) => (posted = structuredClone(message)) };
        supervise(app, webWorker);
        webWorker.postMessage(handle, []);
        const task = `(_, context, { handle, ...place }) => (${stopAt})(context.attach(context.input.App, handle), _, place)`;
        const zombie = worker.run(task, { handle: posted, last: 8, stopped: STOPPED, resume: RESUME });
        await reached(app.counters, STOPPED);
        webWorker.terminate();
        const report = await app.report;
        open(app.counters, RESUME);
        await expectFailure(zombie, "TERMINATED");
        expect([report.run, report.table.run]).to.deep.equal([2, 2]);
        expectWhole(await attach(app.constructor, handle).report, app.counters);
      });
    });
  }
});

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** Collects until nothing is left, because the optimizing compiler and a closing port each hold an object briefly. */
async function countAlive(references) {
  const deadline = Date.now() + 20_000;
  for (;;) {
    // A `WeakRef` holds its target until the end of the turn in which it was used.
    await nextTurn();
    collectGarbage();
    const alive = references.filter((reference) => reference.deref()).length;
    if (alive === 0 || Date.now() > deadline) return alive;
  }
}

describe("supervise", () => {
  for (const compiler of COMPILERS) {
    let folder, App;
    before(async () => {
      const project = buildProject(compiler, { "input.ts": PROGRAM });
      ({ folder } = project);
      ({ App } = await project.load("input.js"));
    });

    /** Shares a module and disposes of it, as a reload does. Returns a weak reference to its store. */
    async function reload(worker) {
      const app = new App();
      const { heap } = share(app);
      supervise(app, worker);
      await app.report;
      await dispose(app);
      supervise(app, worker);
      return new WeakRef(heap);
    }

    it(`keeps no store and no listener of a disposed module, through ${compiler.name}`, () =>
      withWorkers(folder, undefined, 1, async (nodeWorker) => {
        const webWorker = { terminate() {}, postMessage() {} };
        const listeners = nodeWorker.listenerCount("exit");
        const stores = [];
        for (let count = 0; count < 20; count++)
          stores.push(await reload(nodeWorker), await reload(webWorker));
        expect(nodeWorker.listenerCount("exit")).to.equal(listeners);
        expect(await countAlive(stores)).to.equal(0);
        webWorker.terminate();
      }));

    it(`keeps no worker that has ended, through ${compiler.name}`, async () => {
      const app = new App();
      const worker = await withWorkers(folder, share(app), 1, (started) => {
        supervise(app, started);
        return new WeakRef(started);
      });
      expect(await countAlive([worker])).to.equal(0);
      expect(app.table.run).to.equal(1);
    });

    it(`goes on for one module after another has been disposed of, through ${compiler.name}`, () => {
      const app = new App();
      return withWorkers(folder, share(app, { timeoutMs: Infinity }), 1, async (worker) => {
        supervise(app, worker);
        await reload(worker);
        worker.start(stopAt, { last: 4, stopped: STOPPED, resume: RESUME });
        await reached(app.counters, STOPPED);
        const waiting = resolveAsync(app, "table");
        // This skips the wrapper, so only the exit listener can free the lock.
        await Object.getPrototypeOf(worker).terminate.call(worker);
        expect((await waiting).run).to.equal(2);
      });
    });
  }
});
