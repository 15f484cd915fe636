import { Worker } from "node:worker_threads";

export const worker = new Worker(new URL("../start-worker.js", import.meta.url));
