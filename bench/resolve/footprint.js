import { compare, figure, printTable } from "../report.js";
import { runProgram, writeProject } from "../workspace.js";
import { CONTENDERS } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { operationOf, writeProgram } from "./harness.js";

const APPS = 500;

/**
 * Time from process start to the first resolve, and memory for each component.
 * @param {number} rounds
 */
export async function benchFootprint(rounds) {
  const [large, small] = [graphOf("diamond", 1000, "shared"), graphOf("diamond", 150, "shared")];
  const empty = writeProject("empty", { "main.js": "console.log(performance.now());" });
  /** @type {Record<string, () => number>} */
  const starts = { "an empty program": () => runProgram(empty, []) };
  /** @type {Record<string, () => number>} */
  const heaps = {};
  for (const [name, contender] of Object.entries(CONTENDERS)) {
    const starting = contender(large, "shared");
    const start = writeProgram(
      `start ${name}`,
      large,
      starting,
      `${operationOf(large, "shared", starting)} console.log(performance.now());`,
    );
    starts[name] = () => runProgram(start, []);

    const holding = contender(small, "shared");
    const main = `
      const fill = () => Array.from({ length: ${APPS} }, () => { const app = open(); ${operationOf(small, "shared", holding)} return app; });
      const heap = () => (gc(), gc(), process.memoryUsage().heapUsed);
      globalThis.warm = fill();
      const before = heap();
      globalThis.apps = fill();
      console.log((heap() - before) / ${APPS * small.length});`;
    const heap = writeProgram(`heap ${name}`, small, holding, main);
    heaps[name] = () => runProgram(heap, ["--expose-gc"]);
  }
  const [started, held] = [await compare(starts, rounds * 2 + 1), await compare(heaps, 1)];
  printTable("Start-up and memory", [
    [
      "",
      "process start to first resolve of 1,000 components, ms",
      "heap per component, its container's share included, bytes",
    ],
    ...Object.keys(starts).map((name) => [name, figure(started[name]), held[name]?.best.toFixed(0) ?? ""]),
  ]);
}
