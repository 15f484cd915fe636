import { once } from "node:events";
import { Agent, get } from "node:http";
import { text } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { SERVERS } from "./servers.js";
import { SHOPS } from "./shop.js";

// Puts one adapter under load on loopback, and prints a report as JSON.
//   node --expose-gc integrations/test/adapters/load.js <express|fastify|hono|fetch> [requests]

const [framework, total = 100_000] = process.argv.slice(2);
const CONCURRENCY = 100;
const ROUNDS = 4;

const { App, Visit } = await SHOPS[0].build().load("shop.js");
const app = new App();
const report = { requests: 0, aborted: 0, failed: 0, wrong: 0, usedAfterDisposal: 0, failedFinalizers: 0 };
const planned = { failed: 0, failedFinalizers: 0 };
const { server, scoped } = await SERVERS[framework]({
  app,
  Visit,
  pause: setImmediate,
  errors: {
    push: (message) => (report.usedAfterDisposal += Number(/session is closed|disposed of/.test(message))),
  },
  onError: () => report.failedFinalizers++,
});
const agent = new Agent({ keepAlive: true });
const address = { host: "127.0.0.1", port: server.address().port, agent };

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
  const outgoing = get({ ...address, path, headers: { "x-user": user } });
  if (hangsUp) {
    const [event, turns] = [random(2) ? "finish" : "response", random(3)];
    await once(outgoing, event);
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    outgoing.on("error", () => {}).destroy();
    report.aborted++;
    return;
  }
  planned.failed += Number(path === "/fail");
  const [response] = await once(outgoing, "response");
  const body = await text(response);
  if (path === "/fail" && response.statusCode === 500) report.failed++;
  else if (body !== (path === "/stream" ? user + user : user)) report.wrong++;
}

const heap = [];
for (let round = 1; round <= ROUNDS; round++) {
  const client = async () => {
    while (report.requests < (total * round) / ROUNDS) await request(report.requests++);
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, client));
  await scoped.drain();
  globalThis.gc();
  heap.push(process.memoryUsage().heapUsed);
}
agent.destroy();
await once(server.close(), "close");
await scoped.drain();
console.log(JSON.stringify({ ...report, ...app.tally, planned, heap }));
