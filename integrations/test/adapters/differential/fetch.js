import { createAdaptorServer, upgradeWebSocket } from "@hono/node-server";
import { Hono as Newest } from "hono";
import { Hono as Oldest } from "hono-4.0";
import * as forFetch from "reactor-di/fetch";
import * as forHono from "reactor-di/hono";
import { WebSocketServer } from "ws";
import { bytesOf } from "./trial.js";

// Hono and `reactor-di/fetch`, on Node's server.

// `pass` gives the response of the next handler, or a plain one.
const RESULTS = {
  nothing: () => {},
  "a value": ({ pass }) => pass(),
  "an empty response": () => new Response(null, { status: 204 }),
  "a redirect": () => Response.redirect("http://127.0.0.1/elsewhere"),
  "a promise": ({ trial, scope, pass }) => trial.later(scope, pass),
  "a lazy thenable": ({ trial, scope, pass }) => trial.lazy(scope, pass),
  "a generator that idles": ({ trial, scope }) => new Response(bytesOf(trial.idle(scope))),
  "a stream": ({ trial, scope }) => new Response(bytesOf(trial.chunks(scope))),
  "a throw": () => {
    throw new Error("No.");
  },
  "a rejection": ({ trial, scope }) => trial.later(scope, () => Promise.reject(new Error("No."))),
  "an early reply": () => new Response("no", { status: 401 }),
};

const plain = () =>
  new Response("yes", {
    headers: [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ],
  });

function listen(trial, fetch, result) {
  const websocket = { server: new WebSocketServer({ noServer: true }) };
  const server = createAdaptorServer({ fetch, websocket, overrideGlobalObjects: false });
  return trial.run(server, result.includes("idles") ? "start" : "whole");
}

/** As Hono's `timeout`, which 4.0 lacks, but the trial says when. */
function timeLimit(trial) {
  const expired = new Promise((_resolve, reject) => (trial.expire = () => reject(new Error("Too slow."))));
  expired.catch(() => {});
  return (_c, next) => Promise.race([next(), expired]);
}

function runHono(Hono, isOnNode, trial, place, result) {
  const app = new Hono().onError(
    (error, c) => (trial.note(`handled ${error.message}`), c.text("failed", 500)),
  );
  const middleware = trial.scoped ?? (async (c, next) => void (c.set("scope", trial.bare), await next()));
  app.use(middleware);
  const isSlow = ["a promise", "a lazy thenable", "a rejection"].includes(result);
  if (trial.ending === "timed out" && isSlow) app.use(timeLimit(trial), middleware);

  const echo = upgradeWebSocket((c) => ({ onOpen: (_event, socket) => trial.echo(c.var.scope, socket.raw) }));
  const answer = (c) => (trial.note("answered"), trial.ending === "upgraded" ? echo(c) : plain());
  function subject(c, next) {
    const { scope } = c.var;
    trial.use(scope, "ran");
    trial.reached.fire();
    return RESULTS[result]({ trial, scope, pass: place === "handler" ? () => answer(c) : next });
  }
  if (place === "handler") app.get("/", subject);
  else app.use(subject).get("/", answer);
  return listen(trial, isOnNode ? app.fetch : (request) => app.fetch(request), result);
}

function runFetch(trial, _place, result) {
  const handler = trial.wrap(2, function (scope, request, env) {
    trial.use(scope, `ran on ${this} for ${request.method} with ${Object.keys(env)}`);
    trial.reached.fire();
    return RESULTS[result]({ trial, scope, pass: plain });
  });
  return listen(trial, async (...args) => (await handler.apply("the server", args)) ?? plain(), result);
}

const results = () => Object.keys(RESULTS);
const withoutUpgrade = (_place, all) => all.filter((ending) => ending !== "upgraded");

export const FETCH = [
  ...Object.entries({ "Hono 4.0.0": Oldest, "the newest Hono": Newest }).flatMap(([name, Hono]) =>
    [true, false].map((isOnNode) => ({
      name: isOnNode ? name : `${name}, without Node's bindings`,
      adapter: forHono,
      places: ["handler", "middleware"],
      results,
      endings: isOnNode ? undefined : withoutUpgrade,
      run: (...args) => runHono(Hono, isOnNode, ...args),
    })),
  ),
  {
    name: "a fetch handler",
    adapter: forFetch,
    places: ["handler"],
    results,
    endings: withoutUpgrade,
    run: runFetch,
  },
];
