import type { ReactorDiError } from "reactor-di";
import { resolveAsync, share, supervise } from "reactor-di/threads";
import { App, Empty, GATE, RUNS, SUMMARIES, VISITS } from "./app.js";

function start(app: App, name: string): { worker: Worker; answer: Promise<unknown> } {
  const worker = new Worker("worker.js");
  supervise(app, worker);
  worker.postMessage({ handle: share(app), name }, []);
  const answer = new Promise((resolve, reject) => {
    worker.addEventListener("message", ({ data }) => resolve(data));
    worker.addEventListener("error", ({ message }) => reject(new Error(message)));
  });
  return { worker, answer };
}

async function reached(app: App, index: number, count: number): Promise<void> {
  for (let seen; (seen = Atomics.load(app.counters, index)) < count;)
    await Atomics.waitAsync(app.counters, index, seen).value;
}

function failureOf(action: () => unknown): string {
  try {
    return `no error, but ${String(action())}`;
  } catch (error) {
    return `${(error as ReactorDiError).code}: ${(error as Error).message}`;
  }
}

/** One worker is inside the constructor of `Dictionary`, and another has asked for it. */
async function begin() {
  const app = new App();
  share(app);
  const first = start(app, "first");
  await reached(app, RUNS, 1);
  const second = start(app, "second");
  await reached(app, VISITS, 2);
  return { app, first, second };
}

Object.assign(globalThis, {
  async together() {
    const { app, first, second } = await begin();
    const blocked = failureOf(() => app.dictionary);
    const waits = [resolveAsync(app, "summary"), resolveAsync(app, "indirect")];
    // A later task opens the gate, which can only run if those reads do not block.
    setTimeout(() => {
      Atomics.store(app.counters, GATE, 1);
      Atomics.notify(app.counters, GATE);
    });
    const answers = await Promise.all([...waits, first.answer, second.answer]);
    return { blocked, answers, runs: app.counters[RUNS], summaries: app.counters[SUMMARIES] };
  },

  async afterTermination() {
    const { app, first, second } = await begin();
    first.worker.terminate();
    return [await second.answer, await resolveAsync(app, "summary")];
  },

  withoutIsolation: () => failureOf(() => share(new Empty())),
});
