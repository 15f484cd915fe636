import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect } from "chai";

// Real workers for tests. Fixtures import this file by a path that holds for their compiled copies
// too, since both lie three folders below the root.

/**
 * Starts a worker that attaches to the class `App` of a compiled project.
 * `run(task, argument)` calls `task(app, context, argument)` there; the task is sent as source text.
 */
export function startWorker(folder, handle, values) {
  const worker = new Worker(new URL("worker.js", import.meta.url), {
    workerData: { folder, handle, values },
  });
  const calls = new Map();
  let count = 0;
  worker.on("message", ({ id, value, error }) => {
    if (error) calls.get(id).reject(Object.assign(new Error(error.message), error));
    else calls.get(id).resolve(value);
  });
  worker.on("error", (error) => calls.forEach(({ reject }) => reject(error)));
  worker.run = (task, argument) =>
    new Promise((resolve, reject) => {
      calls.set(++count, { resolve, reject });
      worker.postMessage({ id: count, task: String(task), argument }, []);
    });
  /** For a task that the worker will not survive. */
  worker.start = (task, argument) => void worker.run(task, argument).catch(() => {});
  worker.exited = once(worker, "exit").catch(() => {});
  return worker;
}

/** Calls `use` with some workers, and ends them whatever happens. */
export async function withWorkers(folder, handle, size, use) {
  const workers = Array.from({ length: size }, () => startWorker(folder, handle));
  try {
    return await use(...workers);
  } finally {
    await Promise.all(workers.map((worker) => Worker.prototype.terminate.call(worker)));
  }
}

/** Waits until a shared counter has reached `count`. Whoever raises it must call `Atomics.notify`. */
export async function reached(counters, index, count = 1) {
  for (let seen; (seen = Atomics.load(counters, index)) < count;) {
    const outcome = await Atomics.waitAsync(counters, index, seen, 60_000).value;
    if (outcome === "timed-out") throw new Error(`Counter ${index} never reached ${count}.`);
  }
}

/** Lets through the factories that wait at a shared counter. */
export function open(counters, index) {
  Atomics.store(counters, index, 1);
  Atomics.notify(counters, index);
}

/** Asserts that a function throws, or a promise rejects, with a code and with each of some texts. */
export async function expectFailure(action, code, ...texts) {
  let error;
  try {
    await (typeof action === "function" ? action() : action);
  } catch (thrown) {
    error = thrown;
  }
  expect(error, `an error with the code ${code}`).to.be.an("error");
  expect(error.code ?? error.name, error.message).to.equal(code);
  for (const text of texts) expect(error.message).to.include(text);
}
