import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";

// A pipelined response that is still queued hears nothing when its connection closes.
const queued = new WeakMap<Socket, Set<() => void>>();

/** Calls `listener` once, when one of Node's responses has been sent or can no longer be. */
export function onceOver(request: IncomingMessage, response: ServerResponse, listener: () => void): void {
  // The request that Fastify's `injectWS` makes up has no socket.
  const socket = request.socket ?? response.socket;
  if (response.closed || socket.destroyed) return listener();
  const waiting = response.socket ? undefined : queueOf(socket);
  const finish = (): void => {
    response.off("close", finish);
    waiting?.delete(finish);
    listener();
  };
  response.on("close", finish);
  waiting?.add(finish);
}

function queueOf(socket: Socket): Set<() => void> {
  const known = queued.get(socket);
  if (known) return known;
  const listeners = new Set<() => void>();
  queued.set(socket, listeners);
  socket.once("close", () => listeners.forEach((listener) => listener()));
  return listeners;
}
