import { attach } from "reactor-di/threads";
import { App, VISITS } from "./app.js";

addEventListener("message", ({ data: { handle, name } }: MessageEvent<{ handle: unknown; name: string }>) => {
  const app = attach(App, handle, { name });
  Atomics.add(app.counters, VISITS, 1);
  Atomics.notify(app.counters, VISITS);
  postMessage(`${app.name} saw ${app.dictionary.describe()}`);
});
