import { once } from "node:events";
import { connect } from "node:net";
import { setImmediate } from "node:timers/promises";
import { SERVERS } from "./servers.js";

// Puts one adapter under load on loopback, and prints a report as JSON.
//   node --expose-gc integrations/test/adapters/load.js <express|fastify|hono|fetch> [requests] [plain|current] [built shop.js]

const [framework, total = 100_000, mode = "current", shop] = process.argv.slice(2);
const current = mode === "current";
const CONCURRENCY = 50;
const ROUNDS = 2;

const { App, Visit } = await (shop
  ? import(shop)
  : (await import("./shop.js")).SHOPS[0].build().load("shop.js"));
const app = new App();
const report = {
  requests: 0,
  aborted: 0,
  failed: 0,
  wrong: 0,
  crossed: 0,
  usedAfterDisposal: 0,
  failedFinalizers: 0,
};
const planned = { failed: 0, failedFinalizers: 0 };
let currentReads = 0;

/** Lets other requests run in between, and checks whom the singleton takes for the current user. */
async function pause(scope) {
  const check = () => {
    currentReads++;
    if (app.clerk.customer !== (current ? scope.user : undefined)) report.crossed++;
  };
  if (scope) check();
  for (let turns = 1 + turnsOf(scope?.user); turns > 0; turns--) await setImmediate();
  if (scope) check();
}

/** From 0 to 2, by the request's number, so that the order of arrival does not change it. */
const turnsOf = (user = "0") => Number(/\d+/.exec(user)) % 3;

const { server, scoped } = await SERVERS[framework]({
  app,
  Visit,
  pause,
  current,
  errors: {
    push: (message) => (report.usedAfterDisposal += Number(/session is closed|disposed of/.test(message))),
  },
  onError: () => report.failedFinalizers++,
});
const { port } = server.address();
const spare = [];
// A quarter of the requests fail, and tracing each would take much of the time.
Error.stackTraceLimit = 0;

/** Reads one response. Node's own client would cost more than the servers do. */
function responseOn(socket) {
  return new Promise((resolve) => {
    let text = "";
    socket.on("data", function read(data) {
      const [, status, head, body] = /^HTTP\/1.1 (\d+)([^]*?)\r\n\r\n([^]*)/.exec((text += data)) ?? [];
      if (!status) return;
      const length = /^content-length: (\d+)/im.exec(head)?.[1];
      if (length ? body.length < length : !/(^|\n)0\r\n\r\n$/.test(body)) return;
      socket.off("data", read);
      resolve({
        status,
        body: length
          ? body
          : body
              .split("\r\n")
              .filter((_line, at) => at % 2)
              .join(""),
      });
    });
  });
}

let seed = 1;
const random = (limit) => (seed = (seed * 48_271) % 0x7f_ff_ff_ff) % limit;
const PATHS = ["/greet", "/fail", "/stream", "/idle"];

/** One request in five hangs up, on any path: some turns after it was sent, or after the answer began. */
async function request(number) {
  const hangsUp = random(5) === 0;
  const path = PATHS[random(hangsUp ? 4 : 3)];
  const isSticky = !hangsUp && random(20) === 0;
  const user = `${isSticky ? "sticky" : "user"} ${number}`;
  planned.failedFinalizers += Number(isSticky);
  const socket = spare.pop() ?? connect({ port, host: "127.0.0.1", noDelay: true }).setEncoding("latin1");
  const sent = new Promise((resolve) =>
    socket.write(`GET ${path} HTTP/1.1\r\nHost: shop\r\nX-User: ${user}\r\n\r\n`, resolve),
  );
  if (hangsUp) {
    const turns = random(3);
    await (random(2) ? sent : once(socket, "data"));
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    socket.on("error", () => {}).destroy();
    report.aborted++;
    return;
  }
  planned.failed += Number(path === "/fail");
  const { status, body } = await responseOn(socket);
  spare.push(socket);
  if (path === "/fail" && status === "500") report.failed++;
  else if (body !== (path === "/stream" ? user + user : user)) report.wrong++;
}

const heap = [];
for (let round = 1; round <= ROUNDS; round++) {
  const client = async () => {
    while (report.requests < (total * round) / ROUNDS) await request(report.requests++);
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, client));
  // The server would close them while a slow machine waits.
  for (const socket of spare.splice(0)) socket.destroy();
  await scoped.drain();
  globalThis.gc();
  heap.push(process.memoryUsage().heapUsed);
}
await once(server.close(), "close");
await scoped.drain();
console.log(JSON.stringify({ ...report, ...app.tally, planned, heap, currentReads }));
