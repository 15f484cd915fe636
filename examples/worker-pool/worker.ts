import { workerData } from "piscina";
import { attach } from "reactor-di/threads";
import { App } from "./app.js";

const app = attach(App, workerData);

export default (limit: number): number => app.primes.countBelow(limit);
