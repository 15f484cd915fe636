import { expect } from "chai";
import fc from "fast-check";
import { share } from "reactor-di/threads";
import { COMPILERS } from "../../../../spec/runner/compilers.js";
import { buildProject } from "../../../../spec/runner/project.js";
import { withWorkers } from "../workers.js";

const [SEED, WORKERS, PROVIDERS, ROUNDS] = [4, 16, 50, Number(process.env.STRESS_ROUNDS ?? 200)];

const indices = (count) => Array.from({ length: count }, (_, index) => index);

/** Classes, getters and promises in turn. Each uses up to three earlier ones; only a promise awaits another. */
function program() {
  const isPromise = (index) => index % 5 === 4;
  const classes = [];
  const members = indices(PROVIDERS).map((index) => {
    const earlier = indices(index).filter((other) => isPromise(index) || !isPromise(other));
    const choice = fc.shuffledSubarray(earlier, { maxLength: Math.min(3, earlier.length) });
    const used = fc.sample(choice, { seed: SEED + index, numRuns: 1 })[0].map((other) => `p${other}`);
    const work = (owner, read) => `work(${owner}runs, ${index}, [${used.map(read)}])`;
    if (isPromise(index)) {
      const body = work("this.", (name) => `await this.${name}`);
      return `@cached get p${index}() { return (async () => ${body})(); }`;
    }
    if (index % 2) return `@cached get p${index}() { return ${work("this.", (name) => `this.${name}`)}; }`;
    classes.push(`@component class P${index} {
      constructor(runs: Int32Array, ${used.map((name) => `${name}: object`)}) { Object.assign(this, ${work("", String)}); }
    }`);
    return `declare p${index}: P${index};`;
  });
  return `import { threadId } from "node:worker_threads";
    import { cached, CachingStrategy, component, module } from "reactor-di";
    function work(runs: Int32Array, index: number, used: { stamp: number }[]) {
      // This short wait gives other threads their turn on a machine with few cores.
      Atomics.wait(runs, index, Atomics.add(runs, index, 1) + 1, 0.05);
      const hits = new Int32Array(new SharedArrayBuffer(4));
      return { builder: threadId, stamp: Math.random(), stamps: used.map(({ stamp }) => stamp), used, hits };
    }
    ${classes.join("\n")}
    @module(CachingStrategy.THREAD_SAFE)
    export class App {
      runs = new Int32Array(new SharedArrayBuffer(${PROVIDERS * 4}));
      arrived = new Int32Array(new SharedArrayBuffer(4));
      ${members.join("\n")}
    }`;
}

async function race(_, { attach, input }, { handle, order, workers }) {
  const app = attach(input.App, handle);
  if (Atomics.add(app.arrived, 0, 1) === workers - 1) Atomics.notify(app.arrived, 0);
  for (let seen; (seen = Atomics.load(app.arrived, 0)) < workers;) Atomics.wait(app.arrived, 0, seen);
  const values = [];
  for (const index of order) values[index] = await app[`p${index}`];
  for (const { hits } of values) Atomics.add(hits, 0, 1);
  return values.map(({ builder, stamp, stamps, used }) =>
    [builder, stamp, stamps, used.map((one) => values.indexOf(one))].join(),
  );
}

describe(`${WORKERS} workers that race over ${PROVIDERS} providers`, () => {
  for (const compiler of COMPILERS) {
    it(`run each factory once and see equal data, for ${ROUNDS} rounds, through ${compiler.name}`, async function () {
      this.timeout(600_000);
      const { folder, load } = buildProject(compiler, { "input.ts": program() });
      const { App } = await load("input.js");
      const shuffled = fc.shuffledSubarray(indices(PROVIDERS), { minLength: PROVIDERS });
      const orders = fc.sample(shuffled, { seed: SEED, numRuns: ROUNDS * WORKERS });
      let contested = 0;

      await withWorkers(folder, undefined, WORKERS, async (...workers) => {
        for (let round = 0; round < ROUNDS; round++) {
          const app = new App();
          const handle = share(app, { maxBytes: 2 ** 20, timeoutMs: 120_000 });
          const views = await Promise.all(
            workers.map((worker) => worker.run(race, { handle, order: orders.pop(), workers: WORKERS })),
          );
          expect([...app.runs], `runs in round ${round}`).to.deep.equal(Array(PROVIDERS).fill(1));
          for (const view of views) expect(view, `data in round ${round}`).to.deep.equal(views[0]);
          const values = await Promise.all(indices(PROVIDERS).map((index) => app[`p${index}`]));
          expect(values.map(({ hits }) => hits[0])).to.deep.equal(Array(PROVIDERS).fill(WORKERS));
          if (new Set(values.map(({ builder }) => builder)).size > 1) contested++;
        }
      });
      expect(contested, "rounds in which several threads built").to.be.above(ROUNDS / 2);
    });
  }
});
