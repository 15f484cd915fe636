// A pool of four workers builds a table of 20 MB once, and counts its lookups in shared memory.
import { Piscina } from "piscina";
import { create } from "reactor-di";
import { share, supervise } from "reactor-di/threads";
import { App } from "./app.js";

const app = create(App, { size: 20_000_000 });
const pool = new Piscina<number, number>({
  filename: new URL("worker.js", import.meta.url).href,
  workerData: share(app),
  minThreads: 4,
  maxThreads: 4,
});
// The pool replaces a worker that dies. Supervising one twice does no harm.
pool.on("workerCreate", () => pool.threads.forEach((worker) => supervise(app, worker)));

const limits = [10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 20_000_000];
const counts = await Promise.all(limits.map((limit) => pool.run(limit)));
await pool.destroy();

console.log(counts.join(" ")); // => 4 25 168 1229 9592 78498 664579 1270607
console.log(`tables built: ${app.stats.sieves[0]}`); // => tables built: 1
console.log(`lookups: ${app.stats.lookups[0]}`); // => lookups: 8
