// Prints the milliseconds that plain objects take to cross, beside `structuredClone`.
import { attach, share } from "reactor-di/threads";
import { App } from "./app.js";

function time(action: () => unknown): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

const app = new App();
const { rows } = app;
const clone = time(() => structuredClone(rows));
const publish = time(() => share(app));
const load = time(() => attach(App, share(app)).rows);
console.log(JSON.stringify({ clone, publish, load }));
