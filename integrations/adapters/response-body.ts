import { canCopy, copyWithBody, isSentInChunks, unreadStreamOf } from "./response-copy.js";
import type { ScopeLifetime } from "./scope-lifetime.js";
import { LONG_WAIT_MS, SHORT_WAIT_MS, withTimeLimit } from "./time-limits.js";

type Chunk = Uint8Array<ArrayBuffer>;
type Read = Promise<ReadableStreamReadResult<Chunk>>;

/**
 * Keeps the scope open until the response's body has been read, has failed or is cancelled. Only the
 * reader of a stream can see that, so a response whose body may be a stream is replaced by a copy.
 */
export async function retainForBody(
  lifetime: ScopeLifetime<object>,
  request: Request,
  response: Response,
): Promise<Response> {
  const body = unreadStreamOf(response);
  if (!body) return response;
  if (!canCopy(response)) {
    lifetime.retainAtMost(SHORT_WAIT_MS);
    return response;
  }

  const reader = body.getReader();
  // Workers allow only one read at a time.
  const firstRead = reader.read();
  const reads: [Read, Read] = [firstRead, firstRead.then(() => reader.read())];
  const [first, second] = (await withTimeLimit(0, Promise.all(reads)).catch(() => {})) ?? [];

  // A string or a buffer arrives as one chunk. Passing it on as bytes keeps its Content-Length.
  const isBuffer = second?.done && (first!.done || first!.value instanceof Uint8Array);
  if (isBuffer && !isSentInChunks(response)) return copyWithBody(response, first!.value ?? new Uint8Array());
  return copyWithBody(response, relayBody(lifetime, request, reader, reads));
}

/** A stream of what `reader` gives, beginning with `earlierReads`. The scope stays open until it ends. */
function relayBody(
  lifetime: ScopeLifetime<object>,
  { method, signal }: Request,
  reader: ReadableStreamDefaultReader<Chunk>,
  earlierReads: Read[],
): ReadableStream<Chunk> {
  let failure: { readonly reason: unknown } | undefined;
  let hasEnded = false;

  function cancel(reason: unknown): Promise<void> {
    const stopped = reader.cancel(reason);
    // The source may be in the middle of a read, or may wait for something that only a finalizer ends.
    lifetime.retainAtMost(SHORT_WAIT_MS, stopped);
    return stopped;
  }

  // A body that we cancel must fail for a later reader, who would otherwise take a part for the whole.
  function abandon(reason: unknown): void {
    failure ??= { reason };
    void cancel(reason);
  }

  // A body may be dropped without being cancelled, as when outer middleware replaces the response. On HEAD
  // it is never sent, but middleware such as `etag` may read it, and Workers read even an endless one.
  const isHead = method === "HEAD";
  const expire = (): void => abandon(new Error("The body was cancelled because it was not read in time."));
  const deadline = setTimeout(expire, LONG_WAIT_MS);
  deadline.unref?.();
  let idleTimer = isHead ? setTimeout(expire, SHORT_WAIT_MS) : undefined;

  const release = lifetime.retain();
  const onAbort = (): void => abandon(signal.reason);
  const onEnd = (): void => {
    hasEnded = true;
    clearTimeout(deadline);
    clearTimeout(idleTimer);
    signal.removeEventListener("abort", onAbort);
    release();
  };
  reader.closed.then(onEnd, onEnd);
  if (signal.aborted) onAbort();
  else signal.addEventListener("abort", onAbort);

  const source: UnderlyingDefaultSource<Chunk> = {
    async pull(controller) {
      clearTimeout(isHead ? idleTimer : deadline);
      const { done, value } = await (earlierReads.shift() ?? lifetime.enter(() => reader.read()));
      if (isHead && !hasEnded) idleTimer = setTimeout(expire, SHORT_WAIT_MS);
      if (!done) return controller.enqueue(value);
      if (!failure) return controller.close();
      // A server would log the failure, so it first gets a turn to cancel the body itself.
      await new Promise((resolve) => setTimeout(resolve));
      controller.error(failure.reason);
    },
    cancel,
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}
