// Prints the nanoseconds of a repeated read, on the kind of module that the argument names.
import { attach, share } from "reactor-di/threads";
import { App } from "./app.js";

const READS = 500_000;

function moduleOf(kind: string | undefined): App {
  const app = new App();
  if (kind === "unshared") return app;
  const handle = share(app);
  return kind === "attached" ? attach(App, handle) : app;
}

// Several modules, so that the engine cannot move the read out of the loop.
const apps = Array.from({ length: 4 }, () => moduleOf(process.argv[2]));
for (const app of apps) void app.config;

function measure(): number {
  const start = performance.now();
  let total = 0;
  for (let index = 0; index < READS; index++) total += apps[index & 3]!.config.port;
  if (total !== READS) throw new Error("A read gave the wrong value.");
  return ((performance.now() - start) * 1e6) / READS;
}

// Short runs, of which the best has had the processor to itself.
console.log(Math.min(...Array.from({ length: 400 }, measure)));
