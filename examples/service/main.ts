// A small bank over HTTP: app-wide and per-request lifetimes, and a graceful shutdown.
import { once } from "node:events";
import { create, dispose } from "reactor-di";
import { App } from "./modules.js";
import { readSettings } from "./settings.js";

const app = create(App, { settings: readSettings(process.env) });
const stop = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
try {
  console.log(`Listening on ${await app.web.listen()}`);
  await stop;
} finally {
  await dispose(app);
}
console.log("Stopped.");
