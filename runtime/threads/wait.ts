import { labelOf } from "../engine/field.js";
import { type Frame, stack } from "../engine/state.js";
import { isPromise } from "../fields/promises.js";
import { shared } from "../realm.js";
import { ReactorDiError } from "../error.js";
import { mayBlock } from "./host.js";
import { heldCircle } from "./needs.js";
import type { Cell } from "./session.js";

/** Timers overflow above this. */
const LONGEST_TIMER = 2 ** 31 - 1;

const thread = /* @__PURE__ */ shared("waiting", {
  /** While `resolveAsync` reads: the frame that was on top when it began. */
  began: undefined as { top: Frame | undefined } | undefined,
  /** The cell behind each `WOULD_BLOCK`. */
  obstacles: /* @__PURE__ */ new WeakMap<object, Cell>(),
});

/** Runs `read`, which throws `WOULD_BLOCK` rather than block, as long as that cuts no factory short. */
export function withoutBlocking<T>(read: () => T): T {
  const outer = thread.began;
  thread.began = { top: stack.top };
  try {
    return read();
  } finally {
    thread.began = outer;
  }
}

/** Whether the read on top of the stack is `resolveAsync`'s, with no constructor or getter between them. */
function mustNotBlock(): boolean {
  if (!thread.began) return false;
  for (let frame = stack.top?.parent; frame && frame !== thread.began.top; frame = frame.parent) {
    if (frame.field.kind === "provider" || frame.field.kind === "getter") return false;
  }
  return true;
}

export function obstacleOf(error: unknown): Cell | undefined {
  return thread.obstacles.get(error as object);
}

/** The waiting that one read does. However often a lock changes hands, it has one deadline. */
export class Wait {
  readonly #start = performance.now();

  /** Blocks until a cell leaves `state`, in which a factory is running. */
  block(cell: Cell, state: number): void {
    const { locks, building, cells } = cell.session;
    if (locks.isOwn(state)) throw waitingCircle([cell]);
    const reader = building.at(-1);
    const circle = reader && locks.circleFrom(reader.lock);
    if (circle) throw waitingCircle(circle.map((lock) => cells.get(lock)));
    if (mustNotBlock() || !mayBlock()) throw wouldBlock(cell);
    locks.sleep(cell.lock, state, this.#timeLeft(cell));
  }

  /** Lets the event loop run until a cell leaves `state`. */
  suspend(cell: Cell, state: number): Promise<void> {
    return cell.session.locks.sleepAsync(cell.lock, state, this.#timeLeft(cell));
  }

  /** `value`, if it settles before the deadline. */
  limit(cell: Cell, value: unknown): unknown {
    const ms = this.#deadline(cell) - performance.now();
    return isPromise(value) ? rejectAfter(value, ms, () => expired(cell)) : value;
  }

  #deadline(cell: Cell): number {
    return this.#start + cell.session.handle.timeoutMs;
  }

  #timeLeft(cell: Cell): number {
    const ms = this.#deadline(cell) - performance.now();
    if (ms <= 0) throw expired(cell);
    return ms;
  }
}

/** A factory's promise, cut short at the deadline if it is then still part of a circle. */
export function unlessCircular(cell: Cell, promise: Promise<unknown>): Promise<unknown> {
  // No lock is waited for if one thread runs the whole circle. The last factory to start sees it.
  if (!heldCircle(cell)) return promise;
  return rejectAfter(promise, cell.session.handle.timeoutMs, () => circleOfPromises(cell));
}

async function rejectAfter(
  promise: Promise<unknown>,
  ms: number,
  reason: () => Error | undefined,
): Promise<unknown> {
  if (ms > LONGEST_TIMER) return promise;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const expiry = new Promise((_, reject) => {
    timer = setTimeout(
      () => {
        const error = reason();
        if (error) reject(error);
      },
      Math.max(ms, 0),
    );
  });
  try {
    return await Promise.race([promise, expiry]);
  } finally {
    clearTimeout(timer);
  }
}

const nameOfCell = (cell: Cell | undefined): string =>
  cell ? labelOf(cell.field) : "(a provider of an object that this thread has not read)";

function waitingCircle(circle: readonly (Cell | undefined)[]): ReactorDiError {
  return new ReactorDiError(
    "CYCLE",
    `Shared providers wait for each other in a circle: ${[...circle, circle[0]].map(nameOfCell).join(" -> ")}. Make one of these dependencies an open field, and read it after construction.`,
  );
}

/** After an `await`, nothing tells which factory a read belongs to, so only the source can. */
function circleOfPromises(cell: Cell): ReactorDiError | undefined {
  const circle = heldCircle(cell);
  return circle && waitingCircle(circle);
}

function expired(cell: Cell): ReactorDiError {
  return circleOfPromises(cell) ?? timeout(cell);
}

function timeout(cell: Cell): ReactorDiError {
  return new ReactorDiError(
    "TIMEOUT",
    `${nameOfCell(cell)} was not built within ${cell.session.handle.timeoutMs} ms. If its factory is slow, raise timeoutMs in share(). If the worker that ran it has died, call supervise() for each worker.`,
  );
}

function wouldBlock(cell: Cell): ReactorDiError {
  const error = new ReactorDiError(
    "WOULD_BLOCK",
    `Another thread is building ${nameOfCell(cell)}, and this one may not block to wait for it. Use await resolveAsync(module, name) for the first read.`,
  );
  thread.obstacles.set(error, cell);
  return error;
}
