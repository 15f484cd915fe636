import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { createServer } from "node:net";
import { gzipSync } from "node:zlib";
import { createAdaptorServer } from "@hono/node-server";
import { expect } from "chai";
import { Hono } from "hono";
import * as forFetch from "reactor-di/fetch";
import * as forHono from "reactor-di/hono";
import { errorLogOf, someTurns } from "./gate.js";
import { SHOPS } from "./shop.js";

// Every kind of response must reach a client, or the code around the handler, as it does without the adapter.

const NativeResponse = Response;
// Long, because the server adds a length to a short body only if it happens to be unzipped in time.
const zipped = gzipSync("unzipped".repeat(20_000));
const whole = (line, body, ...headers) => [[line, ...headers, `Content-Length: ${body.length}`], body];
const chunked = (line, ...chunks) => [
  [line, "Transfer-Encoding: chunked"],
  ...chunks.map((chunk) => `${chunk.length.toString(16)}\r\n${chunk}\r\n`),
  "0\r\n\r\n",
];

/** What the upstream server writes: the lines of the head, and then each part of the body. */
const UPSTREAM = {
  "a short body": whole("200 OK", "short", "Set-Cookie: a=1", "Set-Cookie: b=2"),
  "a long body": whole("200 OK", "long".repeat(100_000)),
  "an empty body": whole("200 OK", ""),
  "one chunk": [["200 OK", "Transfer-Encoding: chunked"], "3\r\none\r\n0\r\n\r\n"],
  "several chunks": chunked("200 OK", "one", "two", "three", "four"),
  "a status text in Latin-1": whole("404 Não encontrado", "nada"),
  "a status text in Latin-1, and several chunks": chunked("404 Não encontrado", "um", "dois", "três"),
  "a status text in UTF-8": whole(Buffer.from("404 Не найдено").toString("latin1"), "net"),
  "a status above 599": chunked("999 Denied", "go", "away", "now"),
  "no content": [["204 No Content"]],
  "not modified": [["304 Not Modified", "ETag: 1"]],
  "a redirect that fetch follows": whole("302 Found", "", "Location: /a%20short%20body"),
  "a compressed body": [["200 OK", "Content-Encoding: gzip"], zipped.toString("latin1")],
};

const bytes = (text) => new TextEncoder().encode(text);
const streamOf = (...chunks) =>
  new ReadableStream({
    start: (body) => (chunks.forEach((chunk) => body.enqueue(bytes(chunk))), body.close()),
  });

class Greeting extends Response {
  constructor(name) {
    super(`Hello, ${name}`, { status: 201 });
  }
}

async function afterUse(use) {
  const response = new Response(streamOf("one", "two"));
  await use(response);
  return response;
}

const CONSTRUCTED = {
  "a string": () => new Response("text"),
  "an empty string": () => new Response(""),
  "an empty string with status 204": () => new Response("", { status: 204 }),
  "a string with status 304": () => new Response("same", { status: 304 }),
  "a string with status 799": () => new Response("odd", { status: 799 }),
  "no body": () => new Response(),
  JSON: () => Response.json({ a: 1 }, { status: 201, statusText: "Made" }),
  "a redirect": () => Response.redirect("http://127.0.0.1/elsewhere"),
  bytes: () => new Response(bytes("bytes")),
  "a blob": () => new Response(new Blob(["blob"])),
  "a blob with a type": () => new Response(new Blob(["a,b"], { type: "text/csv" })),
  "search parameters": () => new Response(new URLSearchParams({ a: "1" })),
  "a stream of one chunk": () => new Response(streamOf("one")),
  "a stream of many chunks": () => new Response(streamOf(..."abcdefgh")),
  "a Response of the runtime's own class": () => new NativeResponse("native"),
  "a subclass": () => new Greeting("you"),
  "a body that was read": () => afterUse((response) => response.text()),
  "a body that was read in part": () =>
    afterUse(async ({ body }) => {
      const reader = body.getReader();
      await reader.read();
      reader.releaseLock();
    }),
  "a body that was cancelled": () => afterUse(({ body }) => body.cancel()),
  "a body that is locked": () => afterUse(({ body }) => body.getReader()),
};

/** Each makes a `(request, env) => Response` that answers with `respond()`, wrapped only if `scoped` is given. */
const HANDLERS = {
  "a fetch handler": {
    adapter: forFetch,
    create: (respond, scoped) =>
      scoped ? scoped((scope) => scope.session && respond()) : async () => respond(),
  },
  Hono: { adapter: forHono, create: (respond, scoped) => honoApp(respond, scoped).fetch },
  "Hono without Node's bindings": {
    adapter: forHono,
    create: (respond, scoped) => (request) => honoApp(respond, scoped).fetch(request),
  },
};

function honoApp(respond, scoped = (_c, next) => next()) {
  return new Hono().use(scoped).get("/", (c) => (c.var.scope?.session, respond()));
}

/** What an HTTP client sees of a handler that `@hono/node-server` serves. */
async function seenByClient(handler, method) {
  const server = createAdaptorServer({ fetch: handler, overrideGlobalObjects: false }).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    const request = httpRequest({
      host: "127.0.0.1",
      port: server.address().port,
      method,
      agent: false,
    }).end();
    const [response] = await once(request, "response");
    const { date: _date, ...headers } = response.headers;
    return { status: response.statusCode, headers, body: Buffer.concat(await response.toArray()).toString() };
  } catch (error) {
    return error.code;
  } finally {
    server.close().closeAllConnections();
  }
}

/** What the code that calls a handler sees. */
async function seenByCaller(handler, method) {
  try {
    const response = await handler(new Request("http://127.0.0.1/", { method }));
    // The headers come first: the class of `@hono/node-server` adds a content type only if they are read first.
    const { headers, status, statusText, url, redirected, type, bodyUsed } = response;
    return {
      status,
      statusText,
      url,
      redirected,
      type,
      bodyUsed,
      headers: [...headers],
      body: await response.text(),
    };
  } catch (error) {
    return error.message;
  }
}

describe("a response through an adapter, beside the same one bare", () => {
  let App, Visit, upstream;
  const responses = { ...CONSTRUCTED };
  for (const name of Object.keys(UPSTREAM))
    responses[`upstream: ${name}`] = () => fetch(`http://127.0.0.1:${upstream.address().port}/${name}`);

  before(async () => {
    ({ App, Visit } = await SHOPS[0].build().load("shop.js"));
    upstream = createServer({ noDelay: true }, (socket) => {
      socket
        .on("error", () => {})
        .once("data", async (request) => {
          const [lines, ...parts] = UPSTREAM[decodeURI(String(request).split(" ")[1].slice(1))];
          const head = `HTTP/1.1 ${lines.join("\r\n")}\r\nConnection: close\r\n\r\n`;
          for (const part of [head + (parts.shift() ?? ""), ...parts]) {
            socket.write(part, "latin1");
            await someTurns();
          }
          socket.end();
        });
    }).listen(0, "127.0.0.1");
    await once(upstream, "listening");
  });
  after(() => upstream.close());

  for (const hasOwnClass of [false, true]) {
    describe(
      hasOwnClass ? "with the Response class of @hono/node-server" : "with Node's Response class",
      () => {
        const { Request, Response } = Object.getOwnPropertyDescriptors(globalThis);
        before(() => createAdaptorServer({ fetch() {}, overrideGlobalObjects: hasOwnClass }));
        after(() => Object.defineProperties(globalThis, { Request, Response }));

        for (const [kind, { adapter, create }] of Object.entries(HANDLERS)) {
          for (const [name, respond] of Object.entries(responses)) {
            it(`is the same from ${kind}: ${name}`, async () => {
              const app = new App();
              const scoped = adapter.requestScope(app, Visit, { values: () => ({ user: "a" }) });
              // The server logs the responses that it cannot send.
              await errorLogOf(async () => {
                for (const see of [seenByClient, seenByCaller]) {
                  for (const method of ["GET", "HEAD"]) {
                    const bare = await see(create(respond), method);
                    expect(
                      await see(create(respond, scoped), method),
                      `${see.name}, ${method}`,
                    ).to.deep.equal(bare);
                  }
                }
              });
              await scoped.drain();
              expect({ ...app.tally }).to.deep.equal({ opened: 4, closed: 4, closedTwice: 0 });
            });
          }
        }

        if (hasOwnClass) {
          it("is not copied unless its body is a stream", async () => {
            const response = new globalThis.Response("text");
            const handler = forFetch.requestScope(new App(), Visit)(() => response);
            expect(await handler(new globalThis.Request("http://127.0.0.1/"))).to.equal(response);
          });
        }
      },
    );
  }
});
