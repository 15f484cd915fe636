import { expect } from "chai";
import { attach, resolveAsync, share, supervise } from "reactor-di/threads";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject } from "../../../spec/runner/project.js";
import { expectFailure, open, reached, withCrew } from "./crew.js";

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
  const { store, wait } = Atomics;
  let steps = 0;
  const step = () => {
    if (++steps !== last) return;
    store(counters, stopped, 1);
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
        const hasFinished = await withCrew(folder, handle, 1, async (victim) => {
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
      await withCrew(folder, undefined, 1, async (worker) => {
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
