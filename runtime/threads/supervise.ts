import { checkInstance } from "../arguments.js";
import { nameOf } from "../engine/definition.js";
import { isObject } from "../engine/objects.js";
import { ReactorDiError } from "../error.js";
import { shared } from "../realm.js";
import { type Session, sharingOf } from "./session.js";
import { ThreadRegistry } from "./store/thread-registry.js";

interface WebWorker {
  terminate(): unknown;
  postMessage(...message: never[]): unknown;
}

interface NodeWorker extends WebWorker {
  readonly threadId: number;
  once(event: "exit", listener: () => void): unknown;
  off(event: "exit", listener: () => void): unknown;
}

const supervisors = /* @__PURE__ */ shared("supervisors", /* @__PURE__ */ new WeakMap<object, Supervisor>());

/**
 * Frees the locks that `worker` holds when it dies, so that another thread builds those providers. Call it right
 * after creating the worker, and before posting the handle to a Web Worker. It lasts until `module` has been
 * disposed of. It wraps the worker's `terminate`, and a Web Worker's `postMessage`.
 *
 * @example
 * ```ts
 * import { once } from "node:events";
 * import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
 * import { cached, CachingStrategy, module } from "reactor-di";
 * import { attach, share, supervise } from "reactor-di/threads";
 *
 * @module(CachingStrategy.THREAD_SAFE)
 * class App {
 *   @cached get report(): string {
 *     if (isMainThread) return "built by the main thread";
 *     parentPort!.postMessage("building");
 *     for (;;); // The worker hangs while it holds the lock.
 *   }
 * }
 * if (isMainThread) {
 *   const app = new App();
 *   const worker = new Worker(new URL(import.meta.url), { workerData: share(app) });
 *   supervise(app, worker);
 *   await once(worker, "message");
 *   await worker.terminate();
 *   console.log(app.report); // => built by the main thread
 * } else void attach(App, workerData).report;
 * ```
 * @throws `INVALID_ARGUMENT` if `module` is not shared, or if `worker` is not a worker or has exited.
 */
export function supervise(module: object, worker: WebWorker | NodeWorker): void {
  const instance = checkInstance("supervise", module).self;
  const session = sharingOf(instance)?.session;
  if (!session) throw invalid(`${nameOf(instance)}, which is not shared. Call share() first.`);
  if (!isObject(worker) || typeof worker.terminate !== "function" || typeof worker.postMessage !== "function")
    throw invalid("no worker as its second argument. Pass a Worker of node:worker_threads, or a Web Worker.");
  let supervisor = supervisors.get(worker);
  if (!supervisor) supervisors.set(worker, (supervisor = new Supervisor(worker)));
  supervisor.add(session);
}

/** Watches one worker for any number of modules. It holds a module only while both are alive. */
class Supervisor {
  readonly #nodeWorker: NodeWorker | undefined;
  /** For each module: the worker's number in its store, and the function that ends the supervision. */
  readonly #watched = new Map<Session, { thread: number; stop: () => void }>();

  constructor(worker: WebWorker | NodeWorker) {
    this.#nodeWorker = "threadId" in worker ? worker : undefined;
    if (!this.#nodeWorker) this.#sendThreadNumbers(worker);
    // A Web Worker has no exit event, and Node's does not reach a thread that blocks after `terminate()`.
    const { terminate } = worker;
    worker.terminate = () => {
      const result = terminate.call(worker);
      if (this.#nodeWorker) this.#freeLocks();
      else this.#onExit();
      return result;
    };
  }

  add(session: Session): void {
    const worker = this.#nodeWorker;
    if (worker && worker.threadId < 0)
      throw invalid("a worker that has exited. Call it right after creating the worker.");
    if (this.#watched.has(session) || !session.disposeHandlers) return;
    const thread = worker
      ? ThreadRegistry.numberOfNodeThread(worker.threadId)
      : session.threads.issueNumber();
    const stop = (): void => {
      session.disposeHandlers?.delete(stop);
      this.#watched.delete(session);
      if (this.#watched.size === 0) worker?.off("exit", this.#onExit);
    };
    if (this.#watched.size === 0) worker?.once("exit", this.#onExit);
    this.#watched.set(session, { thread, stop });
    session.disposeHandlers.add(stop);
  }

  readonly #onExit = (): void => {
    this.#freeLocks();
    for (const { stop } of this.#watched.values()) stop();
  };

  #freeLocks(): void {
    for (const [{ locks }, { thread }] of this.#watched) locks.evict(thread);
  }

  /** A Web Worker has no id that both sides know, so its copy of a handle carries its number. */
  #sendThreadNumbers(worker: WebWorker): void {
    const { postMessage } = worker;
    worker.postMessage = (...message) => {
      for (const [{ handle }, { thread }] of this.#watched) handle.threadNumber = thread;
      try {
        return postMessage.apply(worker, message);
      } finally {
        for (const { handle } of this.#watched.keys()) handle.threadNumber = 0;
      }
    };
  }
}

const invalid = (problem: string): ReactorDiError =>
  new ReactorDiError("INVALID_ARGUMENT", `supervise() got ${problem}`);
