import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { parentPort, threadId, workerData } from "node:worker_threads";

// The worker behind `startWorker`. It uses the same build of the package as its project does.

const { folder, handle, values } = workerData;
const entry = join(folder, "input.js");
const isCommonJs = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).type === "commonjs";
const load = (name) => (isCommonJs ? createRequire(entry)(name) : import(name));

const input = await load(isCommonJs ? entry : pathToFileURL(entry).href);
const context = {
  ...(await load("reactor-di")),
  ...(await load("reactor-di/threads")),
  input,
  handle,
  threadId,
};
let app;

parentPort.on("message", async ({ id, task, argument }) => {
  try {
    app ??= handle && context.attach(input.App, handle, values);
    const value = await runInThisContext(`"use strict"; (${task})`)(app, context, argument);
    parentPort.postMessage({ id, value }, []);
  } catch ({ name, code, message }) {
    parentPort.postMessage({ id, error: { name, code, message } }, []);
  }
});
