// Eight workers read the whole table. Prints the time that takes, and the memory above that of idle workers.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { attach, share } from "reactor-di/threads";
import { App } from "./app.js";

const WORKERS = 8;
const MB = 1e6;

if (isMainThread) {
  const handle = process.argv[2] === "shared" ? share(new App()) : undefined;
  const workers = Array.from(
    { length: WORKERS },
    () => new Worker(new URL(import.meta.url), { workerData: handle }),
  );
  const ask = (request: string): Promise<unknown[]> =>
    Promise.all(
      workers.map(async (worker) => {
        worker.postMessage(request, []);
        return (await once(worker, "message"))[0];
      }),
    );
  const settledMemory = async (): Promise<number> => {
    await ask("collect");
    // Buffers are given back in the background.
    await sleep(500);
    return process.memoryUsage.rss();
  };

  const idle = await settledMemory();
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const sums = new Set(await ask("sum"));
  const [ms, { user, system }] = [performance.now() - start, process.cpuUsage(cpuStart)];
  if (sums.size !== 1) throw new Error("The workers saw different tables.");
  const kept = ((await settledMemory()) - idle) / MB;
  const peak = (process.resourceUsage().maxRSS * 1024 - idle) / MB;
  console.log(JSON.stringify({ ms, cpuMs: (user + system) / 1000, kept, peak }));
  await Promise.all(workers.map((worker) => worker.terminate()));
} else {
  const app = workerData ? attach(App, workerData) : new App();
  parentPort!.on("message", (request: string) => {
    parentPort!.postMessage(request === "sum" ? sum(app.table) : gc!(), []);
  });
}

function sum(table: Float64Array): number {
  let total = 0;
  for (let index = 0; index < table.length; index++) total += table[index]!;
  return total;
}
