import { nameOf } from "../engine/definition.js";
import { isObject } from "../engine/objects.js";
import { shared } from "../realm.js";
import { ReactorDiError } from "../error.js";
import { checkInstance } from "../arguments.js";
import { sharingOf } from "./sharing.js";
import type { Session } from "./session.js";
import { Roster } from "./store/roster.js";

interface WebWorker {
  terminate(): unknown;
  postMessage(...message: never[]): unknown;
}

interface NodeWorker extends WebWorker {
  readonly threadId: number;
  once(event: "exit", listener: () => void): unknown;
}

const supervised = /* @__PURE__ */ shared("supervised", /* @__PURE__ */ new WeakMap<object, Set<Session>>());

/**
 * Frees the locks that `worker` holds when it dies, so that other threads build in its place.
 * Call it right after creating the worker, and before posting the handle to a Web Worker.
 */
export function supervise(module: object, worker: WebWorker | NodeWorker): void {
  const holder = checkInstance("supervise", module).self;
  const session = sharingOf(holder)?.session;
  if (!session) throw invalid(`${nameOf(holder)}, which is not shared. Call share() first.`);
  if (
    !isObject(worker) ||
    typeof worker.terminate !== "function" ||
    typeof worker.postMessage !== "function"
  ) {
    throw invalid("no worker as its second argument. Pass a Worker of node:worker_threads, or a Web Worker.");
  }
  const sessions = supervised.get(worker) ?? new Set();
  if (sessions.has(session)) return;
  const thread =
    "threadId" in worker ? watchExit(session, worker as NodeWorker) : sendTicket(session, worker);
  supervised.set(worker, sessions.add(session));

  // A Web Worker has no exit event, and Node's does not reach a thread that goes on to block.
  const { terminate } = worker;
  worker.terminate = () => {
    const result = terminate.call(worker);
    session.locks.evict(thread);
    return result;
  };
}

function watchExit(session: Session, worker: NodeWorker): number {
  if (worker.threadId < 0)
    throw invalid("a worker that has exited. Call it right after creating the worker.");
  const thread = Roster.ofNodeThread(worker.threadId);
  worker.once("exit", () => session.locks.evict(thread));
  return thread;
}

/** Nothing names a Web Worker on both of its sides, so its copy of the handle carries a number. */
function sendTicket({ handle, roster }: Session, worker: WebWorker): number {
  const ticket = roster.issueTicket();
  const { postMessage } = worker;
  worker.postMessage = (...message) => {
    handle.ticket = ticket;
    try {
      return postMessage.apply(worker, message);
    } finally {
      handle.ticket = 0;
    }
  };
  return ticket;
}

const invalid = (problem: string): ReactorDiError =>
  new ReactorDiError("INVALID_ARGUMENT", `supervise() got ${problem}`);
