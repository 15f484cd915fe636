import type { Lease } from "./lease.js";
import { within } from "./promises.js";

type Read = Promise<ReadableStreamReadResult<Uint8Array<ArrayBuffer>>>;

/** An equal response, which holds the scope until its body has been read, has failed or is given up. */
export async function holdForBody(
  lease: Lease<object>,
  request: Request,
  response: Response,
): Promise<Response> {
  if (isWholeInBun(response)) return response;
  const { body } = response;
  if (!body || body.locked) return response;
  const reader = body.getReader();
  const head = reader.read();
  // Workers allow only one read at a time.
  const ahead: [Read, Read] = [head, head.then(() => reader.read())];
  // A body of one piece that is there already needs the scope no more. As bytes it keeps its Content-Length.
  const [first, second] = (await within(0, Promise.all(ahead)).catch(() => {})) ?? [];
  if (second?.done && (first!.done || first!.value instanceof Uint8Array))
    return new Response(first!.value ?? new Uint8Array(), response);

  const { signal } = request;
  const cancel = (reason?: unknown): Promise<void> => {
    const stopped = reader.cancel(reason);
    // The source may be in the middle of a read, or wait for something that only a finalizer ends.
    lease.holdBriefly(stopped);
    return stopped;
  };
  let isCutShort = false;
  const abort = (): void => {
    isCutShort = true;
    void cancel(signal.reason);
  };
  const release = lease.hold();
  const finish = (): void => {
    signal.removeEventListener("abort", abort);
    release();
  };
  reader.closed.then(finish, finish);
  // A server may drop a body without cancelling it, if the client has gone or wants only the head.
  if (request.method === "HEAD") void cancel();
  else if (signal.aborted) abort();
  else signal.addEventListener("abort", abort);

  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const { done, value } = await (ahead.shift() ?? reader.read());
      if (!done) return controller.enqueue(value);
      if (!isCutShort) return controller.close();
      // A server would log this as a failure, so it first gets a turn to cancel the body.
      await new Promise((resolve) => setTimeout(resolve));
      controller.error(signal.reason);
    },
    cancel,
  };
  return new Response(new ReadableStream(source, { highWaterMark: 0 }), response);
}

/**
 * Bun adds the type and length of a text, blob or file only as it sends them, and forgets them once `body`
 * is read. Nothing but its description of a response tells such a body from a stream.
 */
function isWholeInBun(response: Response): boolean {
  const { Bun } = globalThis as { Bun?: { inspect(value: unknown): string } };
  return !!Bun && /^ {2}(Blob|File|FileRef) /m.test(Bun.inspect(response));
}
