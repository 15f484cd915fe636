// A small bank over HTTP: feature modules, an async start-up, a scope per request, and a graceful shutdown.
import { once } from "node:events";
import { create, dispose, start } from "reactor-di";
import { App } from "./modules.js";
import { readSettings } from "./settings.js";

const stop = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
const app = await start(create(App, { settings: readSettings(process.env) }));
try {
  console.log(`Listening on ${await app.web.listen()}`);
  await stop;
} finally {
  await dispose(app);
}
console.log("Stopped.");
