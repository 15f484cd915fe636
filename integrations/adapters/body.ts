/** The same response, which calls `onOver` once, when its body has ended, failed or been given up. */
export function watchBody(request: Request, response: Response, onOver: () => void): Response {
  const reader = response.body!.getReader();
  const { signal } = request;
  let cancelled: Promise<void> | undefined;
  const cancel = (reason?: unknown): Promise<void> => (cancelled ??= reader.cancel(reason).catch(() => {}));
  const abort = (): void => void cancel(signal.reason);
  const finish = async (): Promise<void> => {
    signal.removeEventListener("abort", abort);
    // The source may be in the middle of a read.
    await cancelled;
    onOver();
  };
  reader.closed.then(finish, finish);
  // Nobody reads the body of a response to HEAD.
  if (signal.aborted || request.method === "HEAD") abort();
  else signal.addEventListener("abort", abort);

  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const { done, value } = await reader.read();
      if (!done) controller.enqueue(value);
      else if (signal.aborted && cancelled) controller.error(signal.reason);
      else controller.close();
    },
    cancel,
  };
  // Reading ahead lets a body of one piece end although nobody reads it.
  return new Response(new ReadableStream(source, { highWaterMark: 2 }), response);
}
