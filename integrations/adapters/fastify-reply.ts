import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import { onResponseClosed } from "./node-response.js";
import type { ScopeLifetime } from "./scope-lifetime.js";
import { LONG_WAIT_MS, SHORT_WAIT_MS } from "./time-limits.js";

/**
 * Keeps a scope open for one of Fastify's replies. Fastify has no event for a reply being started, for the
 * stream that it sends, or for a handler awaiting it, so this class wraps the reply's methods.
 */
export class ReplyObserver {
  /** How often the reply has been started. `reply.sent` stays false while an `onSend` hook runs. */
  sendCount = 0;
  readonly #lifetime: ScopeLifetime<object>;
  readonly #reply: FastifyReply;
  readonly #closed: Promise<void>;
  /** One release for each running handler. We cannot tell which handler awaits the reply, so only the count matters. */
  readonly #handlerReleases: (() => void)[] = [];
  /** The promise of the latest wrapped hook that takes a payload, such as `onSend`. */
  #payloadHook: Promise<unknown> | undefined;
  readonly #sendListeners: (() => void)[] = [];

  constructor(lifetime: ScopeLifetime<object>, reply: FastifyReply) {
    this.#lifetime = lifetime;
    this.#reply = reply;
    this.#closed = new Promise((resolve) => onResponseClosed(reply.request.raw, reply.raw, resolve));
    const release = lifetime.retain();
    this.#closed.then(release, release);

    const { send, callNotFound, then } = reply;
    reply.send = (...args) => {
      this.#onSend(args[0]);
      return send.apply(reply, args);
    };
    reply.callNotFound = () => {
      this.#onSend(undefined);
      return callNotFound.call(reply);
    };
    // oxlint-disable-next-line unicorn/no-thenable
    reply.then = (fulfilled, rejected) => {
      if (this.#handlerReleases.length === 0 || !isPromiseResolver(fulfilled))
        then.call(reply, fulfilled, rejected);
      else
        this.#onAwait(
          new Promise<void>((...settle) => then.call(reply, ...settle)).then(fulfilled, rejected),
        );
    };
  }

  /** Keeps the scope open until a handler's promise settles, or is stuck awaiting a reply that cannot be sent. */
  retainForPromise(work: Promise<unknown>, hasPayload: boolean): void {
    if (hasPayload) this.#payloadHook = work;
    this.#handlerReleases.push(this.#lifetime.retain());
    work.then(this.#releaseOneHandler, this.#releaseOneHandler);
  }

  /** Keeps the scope open for a wrapped hook until it calls `done` or replies. Call the result on `done`. */
  retainUntilDone(): () => void {
    let finish!: () => void;
    this.#retainAfterClose(new Promise<void>((resolve) => (finish = resolve)));
    // A reply that is sent during `onTimeout` or `onRequestAbort` comes from another handler.
    if (!this.#reply.request.raw.socket?.destroyed) this.#sendListeners.push(finish);
    return finish;
  }

  /** Keeps the scope open for an unwrapped step until `work` resolves or the step replies. */
  retainForUnwrappedStep(work: Promise<void>): void {
    const replied = new Promise<void>((resolve) => this.#sendListeners.push(resolve));
    void this.#closed.then(() => {
      // Once the response has started, Fastify runs none of the steps that lead up to it.
      if (this.#reply.sent || this.#reply.raw.headersSent) return;
      this.#lifetime.retainAtMost(LONG_WAIT_MS, Promise.race([work, replied]));
    });
  }

  readonly #releaseOneHandler = (): void => this.#handlerReleases.pop()?.();

  #onSend(payload: unknown): void {
    this.sendCount++;
    for (const listener of this.#sendListeners.splice(0)) listener();
    // When the client disconnects, a stream's source may be in the middle of a read.
    if (payload instanceof Readable && !payload.closed)
      this.#retainAfterClose(new Promise((resolve) => payload.once("close", resolve).once("end", resolve)));
    else if (payload instanceof ReadableStream || (payload instanceof Response && payload.body))
      void this.#closed.then(
        () => this.#reply.raw.writableEnded || this.#lifetime.retainAtMost(SHORT_WAIT_MS),
      );
  }

  /**
   * In newer versions of Fastify, `await reply` never ends if the reply could not be sent. Ending it here
   * would run the route after a hook that has refused the request, so we only stop waiting for the handler.
   */
  #onAwait(wait: Promise<unknown>): void {
    let isStuck = true;
    void wait.then(() => (isStuck = false));
    const stopWaiting = (): void => {
      if (!isStuck) return;
      // The stuck handler may be unwrapped, and the release may belong to an `onSend` hook that still runs.
      if (this.#payloadHook) this.#lifetime.retainAtMost(SHORT_WAIT_MS, this.#payloadHook);
      this.#releaseOneHandler();
    };
    void this.#closed.then(() => setImmediate(stopWaiting));
  }

  #retainAfterClose(work: Promise<unknown>): void {
    void this.#closed.then(() => this.#lifetime.retainAtMost(SHORT_WAIT_MS, work));
  }
}

/** `await reply` and `return reply` pass the engine's own callback to `then`. A listener passes its own. */
function isPromiseResolver(callback: unknown): boolean {
  return (
    typeof callback === "function" &&
    callback.name === "" &&
    /\{\s*\[native code\]\s*\}$/.test(String(callback))
  );
}
