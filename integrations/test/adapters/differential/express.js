import { createServer, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import express5 from "express";
import express4 from "express-4";
import * as adapter from "reactor-di/express";
import { WebSocketServer } from "ws";

// Each gets `pass`, which hands the request on: to the next handler, or to the client.
const RESULTS = {
  nothing: ({ pass }) => void pass(),
  "a value": ({ pass }) => (pass(), 1),
  "a promise": ({ trial, scope, pass }) => trial.later(scope, () => void pass()),
  "a lazy thenable": ({ trial, scope, pass }) => trial.lazy(scope, () => void pass()),
  "the reply": ({ response }) => response.send("reply"),
  "a stream": ({ trial, scope, response }) => pipeline(trial.chunks(scope), response).catch(() => {}),
  "a generator that idles": ({ trial, scope, response }) => Readable.from(trial.idle(scope)).pipe(response),
  "a throw": () => {
    throw new Error("No.");
  },
  "a rejection": ({ trial, scope }) => trial.later(scope, () => Promise.reject(new Error("No."))),
  "an early reply": ({ trial, scope, response }) => (response.status(401).send("no"), trial.later(scope)),
};

/** The adapter treats a promise on Express 4 as Express 5 does. A bare handler there needs this for it. */
const awaited = (handler) =>
  Object.defineProperty(
    function (...args) {
      handler.apply(this, args)?.then?.(undefined, args.at(-1));
    },
    "length",
    { value: handler.length },
  );

function serve(express, trial, place, result) {
  const sockets = new WebSocketServer({ noServer: true });
  let seenScope;
  function answer(request, response) {
    trial.note("answered");
    if (trial.ending !== "upgraded") return response.send("yes");
    sockets.handleUpgrade(request, request.socket, Buffer.of(), (socket) => trial.echo(seenScope, socket));
  }
  let subject = trial.wrap(place === "error handler" ? 4 : 3, function (scope, ...args) {
    const [request, response, next] = args.slice(-3);
    trial.use((seenScope = scope), `ran on ${this} with ${args.length} arguments`);
    trial.reached.fire();
    const pass = place === "handler" ? () => answer(request, response) : next;
    return RESULTS[result]({ trial, scope, response, pass });
  });
  if (express === express4 && !trial.scoped) subject = awaited(subject);

  const app = express();
  if (place === "error handler") app.use((_request, _response, next) => next(new Error("Before.")));
  if (place === "handler") app.get("/", subject);
  else app.use(subject).get("/", answer);
  app.use((error, _request, response, _next) => {
    trial.note(`handled ${error.message}`);
    response.status(500).end();
  });
  return createServer(app).on("upgrade", (request, socket) => {
    const response = new ServerResponse(request);
    response.assignSocket(socket.on("error", () => {}));
    app(request, response);
  });
}

export const EXPRESS = Object.entries({ "Express 4.21.0": express4, "the newest Express": express5 }).map(
  ([name, express]) => ({
    name,
    adapter,
    places: ["handler", "middleware", "error handler"],
    results: () => Object.keys(RESULTS),
    run: (trial, place, result) =>
      trial.run(serve(express, trial, place, result), result.includes("idles") ? "start" : "whole"),
  }),
);
