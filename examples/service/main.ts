// A small bank over HTTP: feature modules, an async start-up, a scope per request, and a graceful shutdown.
import { create } from "reactor-di";
import { run } from "reactor-di/node";
import { App } from "./modules.js";
import { readSettings } from "./settings.js";

await run(create(App, { settings: readSettings(process.env) }), {
  startTimeout: 30_000,
  stopTimeout: 10_000,
});
