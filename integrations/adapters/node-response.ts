import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";

// A pipelined response that is still queued gets no `close` event when its connection closes.
const queuedListeners = new WeakMap<Socket, Set<() => void>>();

/** Calls `listener` once, when one of Node's responses has been sent or can no longer be sent. */
export function onResponseClosed(
  request: IncomingMessage,
  response: ServerResponse,
  listener: () => void,
): void {
  // The request that Fastify's `injectWS` creates has no socket.
  const socket = (request.socket ?? response.socket) as Socket | undefined;
  // A unit test may pass plain objects, which never close.
  if (!socket || response.closed || socket.destroyed) return listener();
  const queue = response.socket ? undefined : queueOf(socket);
  const finish = (): void => {
    response.off("close", finish);
    queue?.delete(finish);
    listener();
  };
  response.on("close", finish);
  queue?.add(finish);
}

function queueOf(socket: Socket): Set<() => void> {
  const known = queuedListeners.get(socket);
  if (known) return known;
  const listeners = new Set<() => void>();
  queuedListeners.set(socket, listeners);
  socket.once("close", () => listeners.forEach((listener) => listener()));
  return listeners;
}
