// How to reach and replace the body of a `Response` on each server, without changing anything else.

type Body = ReadableStream<Uint8Array<ArrayBuffer>>;

/** The characters that the constructor accepts in a status text. `fetch` can return others. */
const VALID_STATUS_TEXT = /^[\t\x20-\x7e\x80-\xff]*$/;

/**
 * The body, if it may be a stream and nothing has read it. Bun and `@hono/node-server` work out the type and
 * length of a string or blob as they send it, and cannot once `body` is read. So they are asked first.
 */
export function unreadStreamOf(response: Response): Body | undefined {
  if (isBufferedInBun(response)) return undefined;
  const deferred = deferredArgumentsOf(response);
  const body = (deferred ? deferred[1] : response.bodyUsed || response.body) as Partial<Body> | null;
  return typeof body?.getReader === "function" && !body.locked ? (body as Body) : undefined;
}

/** Whether the constructor accepts this status with a body. `fetch` returns any status that a server sends. */
export function canCopy({ status }: Response): boolean {
  return status >= 200 && status <= 599 && ![204, 205, 304].includes(status);
}

/** Whether a server would send this response without a Content-Length, however short its body is. */
export function isSentInChunks(response: Response): boolean {
  return !!deferredArgumentsOf(response) || response.headers.has("transfer-encoding");
}

/** A response that differs from `original` only in its body. */
export function copyWithBody(original: Response, body: BodyInit): Response {
  const Class = responseClassOf(original);
  // Workers take options of their own, such as `encodeBody`, from a response that is passed whole.
  if (deferredArgumentsOf(original) || !original.url) return new Class(body, original);

  // The response comes from `fetch`, which sets properties that the constructor cannot.
  const { status, statusText, headers, url, redirected, type } = original;
  const copy = new Class(body, VALID_STATUS_TEXT.test(statusText) ? original : { status, headers });
  return Object.defineProperties(copy, {
    statusText: { value: statusText },
    url: { value: url },
    redirected: { value: redirected },
    type: { value: type },
  });
}

/** Only Bun's description of a response shows what kind of body it has. */
function isBufferedInBun(response: Response): boolean {
  const { Bun } = globalThis as { Bun?: { inspect(value: unknown): string } };
  return !!Bun && /^ {2}(Blob|File|FileRef) /m.test(Bun.inspect(response));
}

/**
 * The `Response` of `@hono/node-server` keeps `[status, body, headers]`, and builds a real one only when
 * another property is read. That changes how it is sent, and throws for "" with status 204.
 */
function deferredArgumentsOf(response: Response): unknown[] | undefined {
  const key = Object.getOwnPropertySymbols(response).find(({ description }) => description === "cache");
  const cache: unknown = key && Reflect.get(response, key);
  return Array.isArray(cache) ? cache : undefined;
}

/** `@hono/node-server` replaces the global class with its subclass, and sends the two in different ways. */
function responseClassOf(response: Response): typeof Response {
  const Native = Object.getPrototypeOf(Response) as typeof Response;
  const isInstance = ({ prototype }: typeof Response): boolean => prototype?.isPrototypeOf(response);
  return !isInstance(Response) && isInstance(Native) ? Native : Response;
}
