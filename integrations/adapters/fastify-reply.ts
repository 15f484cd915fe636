import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import type { Lease } from "./lease.js";
import { onceOver } from "./response.js";

/**
 * Holds a scope for one of Fastify's replies. Fastify does not tell that a reply has begun, what it
 * streams, or who waits for it, so this listens in on the reply's methods.
 */
export class ReplyWatch {
  /** How often an answer has been begun. `reply.sent` stays false while an `onSend` hook runs. */
  answers = 0;
  readonly #lease: Lease<object>;
  readonly #reply: FastifyReply;
  readonly #over: Promise<void>;
  /** One for each running handler. Which of them waits for the reply is not known, so any stands for any. */
  readonly #holds: (() => void)[] = [];
  #payloadHook: Promise<unknown> | undefined;
  #onAnswer: (() => void) | undefined;

  constructor(lease: Lease<object>, reply: FastifyReply) {
    this.#lease = lease;
    this.#reply = reply;
    this.#over = new Promise((resolve) => onceOver(reply.request.raw, reply.raw, resolve));
    void this.#over.then(lease.hold());

    const { send, callNotFound, then } = reply;
    reply.send = (...args) => {
      this.#noteAnswer(args[0]);
      return send.apply(reply, args);
    };
    reply.callNotFound = () => {
      this.#noteAnswer(undefined);
      return callNotFound.call(reply);
    };
    // oxlint-disable-next-line unicorn/no-thenable
    reply.then = (fulfilled, rejected) => {
      if (this.#holds.length === 0 || !resolvesPromise(fulfilled)) then.call(reply, fulfilled, rejected);
      else
        this.#noteWait(new Promise<void>((...ends) => then.call(reply, ...ends)).then(fulfilled, rejected));
    };
  }

  /** Holds the scope until a handler's promise settles, or is left waiting for the reply for ever. */
  holdForHandler(work: Promise<unknown>, hasPayload: boolean): void {
    if (hasPayload) this.#payloadHook = work;
    this.#holds.push(this.#lease.hold());
    work.then(this.#letOneGo, this.#letOneGo);
  }

  /** Gives the function to call when a hook is `done`. One that answers need never be. */
  holdForCallback(): () => void {
    let finish!: () => void;
    this.#linger(new Promise<void>((resolve) => (finish = resolve)));
    // An answer that comes during `onTimeout` or `onRequestAbort` is another's.
    if (!this.#reply.request.raw.socket?.destroyed) this.#onAnswer = finish;
    return finish;
  }

  readonly #letOneGo = (): void => this.#holds.pop()?.();

  #noteAnswer(payload: unknown): void {
    this.answers++;
    this.#onAnswer?.();
    // When the client hangs up, a stream's source may be in the middle of a read.
    if (payload instanceof Readable && !payload.closed)
      this.#linger(new Promise((resolve) => payload.once("close", resolve).once("end", resolve)));
    else if (payload instanceof ReadableStream || (payload instanceof Response && payload.body))
      void this.#over.then(() => this.#reply.raw.writableEnded || this.#lease.holdBriefly());
  }

  /**
   * Newer versions of Fastify never end the wait for a reply that could not be sent. Ending it here would
   * run the route behind a hook that has refused the request, so the handler is only given up.
   */
  #noteWait(wait: Promise<unknown>): void {
    let isStuck = true;
    void wait.then(() => (isStuck = false));
    const giveUp = (): void => {
      if (!isStuck) return;
      // The wait may be that of a handler that is not wrapped, and the hold that of a hook behind its `send`.
      if (this.#payloadHook) this.#lease.holdBriefly(this.#payloadHook);
      this.#letOneGo();
    };
    void this.#over.then(() => setImmediate(giveUp));
  }

  #linger(work: Promise<unknown>): void {
    void this.#over.then(() => this.#lease.holdBriefly(work));
  }
}

/** Tells the callback that `await reply` and `return reply` pass from that of a mere listener. */
function resolvesPromise(callback: unknown): boolean {
  return (
    typeof callback === "function" &&
    callback.name === "" &&
    /\{\s*\[native code\]\s*\}$/.test(String(callback))
  );
}
