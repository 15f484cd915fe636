import { compare, figure, number, printTable } from "../report.js";
import { report } from "../targets.js";
import { bundle, CLOCK, runProgram, writeProject } from "../workspace.js";
import { CONTENDERS, INJECTIONS } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { mainOf, operationOf, writeProgram } from "./harness.js";

/** @import { Contender } from "./classes.js" */

const [FILES, PER_FILE, APPS] = [100, 10, 500];

/**
 * A tree of 1,000 components in 100 files, as a production bundle that builds the whole graph.
 * @param {string} name
 * @param {Contender} contender
 */
function bundled(name, contender) {
  const graph = graphOf("tree", FILES * PER_FILE, "shared");
  const program = contender(graph, "shared");
  const files = Array.from({ length: FILES }, (_, file) => [
    `part${file}.js`,
    contender(graph.slice(file * PER_FILE, (file + 1) * PER_FILE), "shared").components,
  ]);
  const folder = writeProject(`weight ${name}`, {
    ...Object.fromEntries(files),
    "components.js": files.map(([file]) => `export * from "./${file}";`).join("\n"),
    "main.js": mainOf(graph, program, `${operationOf(graph, "shared", program)} globalThis.root = root;`),
  });
  return bundle(folder);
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

/** @param {number} rounds */
export async function benchWeight(rounds) {
  const main = `${CLOCK} const start = now(); await import("./bundle.js"); console.log(now() - start);`;
  // In its fastest mode awilix reads the names of parameters, which a minifier changes.
  const programs = Object.entries(CONTENDERS)
    .filter(([name]) => name !== "awilix")
    .map(([name, contender]) => {
      const code = bundled(name, contender);
      const folder = writeProject(`start ${name}`, { "bundle.js": code, "main.js": main });
      return { name, bytes: code.length, heap: heapOf(name, contender), start: () => runProgram(folder) };
    });
  const starts = await compare(
    Object.fromEntries(programs.map(({ name, start }) => [name, start])),
    2 * rounds + 1,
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
    "minified bytes, against by hand",
    costs((name) => programs.find((other) => other.name === name)?.bytes),
    "at most",
    2.5,
  );
  report(
    "start-up, against by hand",
    costs((name) => starts[name]?.best),
    "at most",
    1.8,
  );
}
