import { compare, figure, number, printTable } from "../report.js";
import { report } from "../targets.js";
import { bundle, CLOCK, runProgram, writeProject } from "../workspace.js";
import { contendersOf, INJECTIONS } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { operationOf, writeProgram } from "./harness.js";

/** @import { Options } from "../options.js" */
/** @import { Contender } from "./classes.js" */

const APPS = 500;

/**
 * A tree of 1,000 components, as a production bundle that builds the whole graph.
 * @param {string} name
 * @param {Contender} contender
 */
function bundled(name, contender) {
  const graph = graphOf("tree", 1000, "shared");
  const program = contender(graph, "shared");
  const main = `${operationOf(graph, "shared", program)} globalThis.root = root;`;
  return bundle(writeProgram(`weight ${name}`, graph, program, main));
}

/**
 * The heap for each component, its container's share included.
 * @param {string} name
 * @param {Contender} contender
 */
function heapOf(name, contender) {
  const graph = graphOf("tree", 40, "shared");
  const program = contender(graph, "shared");
  const main = `
    const fill = () => Array.from({ length: ${APPS} }, () => { const app = open(); ${operationOf(graph, "shared", program)} return app; });
    const heap = () => (gc(), gc(), process.memoryUsage().heapUsed);
    globalThis.warm = fill();
    const before = heap();
    globalThis.apps = fill();
    console.log((heap() - before) / ${APPS * graph.length});`;
  return runProgram(writeProgram(`heap ${name}`, graph, program, main), ["--expose-gc"]);
}

/** @param {Options} options */
export async function benchWeight(options) {
  const main = `${CLOCK} const start = now(); await import("./bundle.js"); console.log(now() - start);`;
  // In its fastest mode awilix reads the names of parameters, which a minifier changes.
  const programs = contendersOf(options)
    .filter(([name]) => name !== "awilix")
    .map(([name, contender]) => {
      const code = bundled(name, contender);
      const folder = writeProject(`start ${name}`, { "bundle.js": code, "main.js": main });
      return { name, bytes: code.length, heap: heapOf(name, contender), start: () => runProgram(folder) };
    });
  const starts = await compare(
    Object.fromEntries(programs.map(({ name, start }) => [name, start])),
    // A process that only starts is brief, and varies more than one that repeats its work.
    3 * options.rounds,
  );
  printTable("A tree of 1,000 components", [
    ["", "minified, KB", "start-up, ms", "heap per component, bytes"],
    ...programs.map(({ name, bytes, heap }) => [
      name,
      number(bytes / 1000),
      figure(starts[name]),
      number(heap),
    ]),
  ]);

  // Both are held to the lighter of the two programs by hand.
  /** @param {(name: string) => number | undefined} measure */
  const costs = (measure) =>
    INJECTIONS.map(
      (injection) => Number(measure(`reactor-di, ${injection}`)) / Number(measure("by hand, constructor")),
    );
  report(
    "bytes",
    costs((name) => programs.find((other) => other.name === name)?.bytes),
  );
  report(
    "startUp",
    costs((name) => starts[name]?.best),
  );
}
