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
  let timer: ReturnType<typeof setTimeout> | undefined;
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

  function abandonAfter(milliseconds: number): void {
    clearTimeout(timer);
    if (hasEnded) return;
    timer = setTimeout(
      () => abandon(new Error("The body was cancelled because nothing read it.")),
      milliseconds,
    );
    if (milliseconds === LONG_WAIT_MS) timer.unref?.();
  }

  const release = lifetime.retain();
  const onAbort = (): void => abandon(signal.reason);
  const onEnd = (): void => {
    hasEnded = true;
    clearTimeout(timer);
    signal.removeEventListener("abort", onAbort);
    release();
  };
  reader.closed.then(onEnd, onEnd);

  // A body may be dropped without being cancelled: after a disconnect, when outer middleware replaces the
  // response, and on HEAD. On HEAD, middleware such as `etag` may still read all of it or a part first.
  const isHead = method === "HEAD";
  abandonAfter(isHead ? SHORT_WAIT_MS : LONG_WAIT_MS);
  if (signal.aborted) onAbort();
  else signal.addEventListener("abort", onAbort);

  const source: UnderlyingDefaultSource<Chunk> = {
    async pull(controller) {
      if (isHead) abandonAfter(LONG_WAIT_MS);
      else clearTimeout(timer);
      const { done, value } = await (earlierReads.shift() ?? reader.read());
      if (isHead) abandonAfter(SHORT_WAIT_MS);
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
