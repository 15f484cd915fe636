import { Readable } from "node:stream";
import websocket from "@fastify/websocket";
import newest from "fastify";
import oldest from "fastify-5.0";
import * as adapter from "reactor-di/fastify";
import { bytesOf, signal } from "./trial.js";

/** The arguments of each place, without `done`. */
const SIGNATURES = {
  handler: ["request", "reply"],
  "error handler": ["error", "request", "reply"],
  "WebSocket handler": ["socket", "request"],
  onRequest: ["request", "reply"],
  preParsing: ["request", "reply", "payload"],
  preValidation: ["request", "reply"],
  preHandler: ["request", "reply"],
  preSerialization: ["request", "reply", "payload"],
  onSend: ["request", "reply", "payload"],
  onError: ["request", "reply", "error"],
  onResponse: ["request", "reply"],
  onTimeout: ["request", "reply"],
  onRequestAbort: ["request"],
};
const BEFORE_THE_ANSWER = [
  "handler",
  "error handler",
  "onRequest",
  "preParsing",
  "preValidation",
  "preHandler",
];
const ONLY_ENDINGS = {
  "WebSocket handler": ["upgraded"],
  onResponse: ["sent"],
  onTimeout: ["timed out"],
  onRequestAbort: ["client gone", "timed out"],
};

// `value` is what the place may give, and `pass` hands it on without a promise.
const RESULTS = {
  nothing: ({ pass }) => void pass(),
  "a value": ({ done, value }) => (done ? (done(null, value), 1) : value),
  "a callback": ({ trial, scope, pass }) => void trial.later(scope, () => void pass()),
  "a promise": ({ trial, scope, value }) => trial.later(scope, () => value),
  "a lazy thenable": ({ trial, scope, value }) => trial.lazy(scope, () => value),
  "a throw": () => {
    throw new Error("No.");
  },
  "a rejection": ({ trial, scope }) => trial.later(scope, () => Promise.reject(new Error("No."))),
};
const ANSWERS = {
  "the reply": ({ reply }) => reply.send("reply"),
  "a promise of the reply": ({ trial, scope, reply }) => trial.later(scope, () => reply.send("reply")),
  "the reply, sent later": async ({ trial, reply }) => {
    trial.work.push(trial.resumed.then(() => void reply.send("reply")));
    return reply;
  },
  "work after the reply": async ({ trial, scope, reply }) => {
    await reply.send("reply");
    await trial.later(scope);
  },
  "a stream": async ({ trial, scope, reply }) => reply.send(Readable.from(trial.chunks(scope))),
  "a web stream": async ({ trial, scope, reply }) => reply.send(bytesOf(trial.chunks(scope))),
  "a generator that idles": async ({ trial, scope, reply }) => reply.send(Readable.from(trial.idle(scope))),
  "an early reply": ({ reply }) => void reply.code(401).send("no"),
};
/** A hook that waits for the reply which it is part of sending. */
const DEADLOCK = { "a promise of the reply": async ({ reply }) => reply };
const TAKES_DONE = ["nothing", "a value", "a callback", "a throw", "an early reply"];

const isHook = (place) => !place.endsWith("handler");

function resultsOf(place) {
  // A handler's callback is not waited for.
  const { "a callback": _callback, ...others } = RESULTS;
  return {
    ...(isHook(place) ? RESULTS : others),
    ...(BEFORE_THE_ANSWER.includes(place) && ANSWERS),
    ...(["preSerialization", "onSend"].includes(place) && DEADLOCK),
  };
}

async function run(fastify, trial, place, result) {
  const app = fastify();
  const isUpgrade = trial.ending === "upgraded";
  trial.followsUpgrade = place === "WebSocket handler";
  if (isUpgrade) await app.register(websocket);
  const names = [...SIGNATURES[place], ...(isHook(place) && TAKES_DONE.includes(result) ? ["done"] : [])];
  const value = { handler: "value", "error handler": "value", preSerialization: { b: 1 }, onSend: "value" }[
    place
  ];
  let seenScope;
  const subject = trial.wrap(names.length, function (scope, ...args) {
    const given = Object.fromEntries(names.map((name, at) => [name, args[at]]));
    trial.use(
      (seenScope = scope),
      `ran on ${this === app ? "the app" : typeof this} for ${given.request.url}`,
    );
    if ("payload" in given) trial.note(given.payload === given.request.raw || given.payload);
    if (given.error) trial.note(given.error.message);
    if (given.socket) trial.echo(scope, given.socket);
    trial.reached.fire();
    const pass = () => (given.done ? given.done(null, value) : given.reply?.send("passed"));
    return resultsOf(place)[result]({ trial, scope, value, pass, ...given });
  });

  if (place === "error handler") app.setErrorHandler(subject);
  else if (isHook(place)) app.addHook(place, subject);
  // It makes each reply take a while, in which `reply.sent` is still false.
  app.addHook("onSend", async (_request, _reply, payload) => payload);
  if (place === "onResponse") trial.work.push(trial.reached);
  const isLate = ["onTimeout", "onRequestAbort"].includes(place);
  if (isLate) {
    trial.arrived = signal();
    trial.work.push(trial.reached);
  }

  async function handler() {
    trial.note("the route ran");
    trial.arrived?.fire();
    if (isLate) await trial.resumed;
    if (["onError", "error handler"].includes(place)) throw new Error("Before.");
    return { a: 1 };
  }
  const wsHandler = place === "WebSocket handler" ? subject : (socket) => trial.echo(seenScope, socket);
  app.route({
    method: "GET",
    url: "/",
    handler: place === "handler" ? subject : handler,
    ...(isUpgrade && { wsHandler }),
  });
  await app.ready();
  const isSilent = resultsOf(place)[result] === DEADLOCK[result];
  return trial.run(app.server, isSilent ? "silence" : result.includes("idles") ? "start" : "whole");
}

export const FASTIFY = Object.entries({ "Fastify 5.0.0": oldest, "the newest Fastify": newest }).map(
  ([name, fastify]) => ({
    name,
    adapter,
    places: Object.keys(SIGNATURES),
    results: (place) => Object.keys(resultsOf(place)),
    // Only the hooks before a route's handler take part in an upgrade.
    endings: (place, all) =>
      ONLY_ENDINGS[place] ??
      all.filter((ending) => ending !== "upgraded" || (isHook(place) && BEFORE_THE_ANSWER.includes(place))),
    run: (trial, place, result) => run(fastify, trial, place, result),
  }),
);
