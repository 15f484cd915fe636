import { CLOCK, writeProject } from "../workspace.js";
import { checksumOf, isScoped } from "./graphs.js";

/** @import { Program } from "./classes.js" */
/** @import { Mode, Node } from "./graphs.js" */

/**
 * Source that times `body` and prints nanoseconds of processor time per operation: the fastest of several batches. The warm-up is
 * long, since most getters run only once per operation. `body` sees the counter `i`, and lets its result escape into `sink`.
 * @param {string} body
 * @param {number} [operations] How many `body` does.
 */
export const timingLoop = (body, operations = 1) => `
  ${CLOCK}
  const sink = (globalThis.sink = Array(64).fill(null));
  ${body.includes("await") ? "async" : ""} function batch(count) { for (let i = 0; i < count; i++) { ${body} } }
  async function measure(count) { const start = now(); await batch(count); return now() - start; }
  let count = 8;
  for (let done = 0, spent = 0; spent < 150 || (done < 20000 && spent < 600); ) {
    const taken = await measure(count);
    [done, spent] = [done + count, spent + taken];
    if (taken < 2) count *= 2;
  }
  let best = Infinity;
  for (const end = now() + 60; now() < end; ) best = Math.min(best, await measure(count));
  console.log((best * 1e6) / count / ${operations});`;

/**
 * @param {readonly Node[]} graph
 * @param {Program} program
 * @param {string} main
 */
export const mainOf = (graph, { setUp }, main) => `
  import { ${graph.map(({ type }) => type).join(", ")} } from "./components.js";
  ${setUp}
  class Request { use() { return 1; } }
  globalThis.closed = 0;
  const app = open();
  ${main}`;

/**
 * Writes a contender's program, with `app` open, and gives its folder.
 * @param {string} name
 * @param {readonly Node[]} graph
 * @param {Program} program
 * @param {string} main
 */
export function writeProgram(name, graph, program, main) {
  return writeProject(name, { "components.js": program.components, "main.js": mainOf(graph, program, main) });
}

/**
 * Statements that build the graph once, use all of it, and leave its root in `root`.
 * @param {readonly Node[]} graph
 * @param {Mode} mode
 * @param {Program} program
 */
export function operationOf(graph, mode, { root, scope, dispose }) {
  return `
    const request = ${isScoped(mode) ? "new Request()" : "undefined"};
    ${mode === "shared" || mode === "transient" ? "" : `const scope = ${scope};`}
    const root = ${root};
    if (root.use() !== ${checksumOf(graph)}) throw new Error("An edge is missing.");
    ${mode === "disposal" ? `await ${dispose};` : ""}`;
}

/**
 * Source that throws unless the contender gives each component the lifetime that the graph asks for.
 * @param {readonly Node[]} graph
 * @param {Mode} mode
 * @param {Program} program
 */
export function lifetimeCheck(graph, mode, program) {
  const perOperation =
    graph.filter(({ lifetime }) => lifetime !== "singleton").length + Number(isScoped(mode));
  return `
    const reach = (object, found = new Set()) => {
      found.add(object);
      for (const need of ${JSON.stringify(Object.fromEntries(graph.map(({ type, needs }) => [type, needs])))}[object.constructor.name] ?? []) {
        reach(object[need], found);
      }
      return found;
    };
    async function once() { ${operationOf(graph, mode, program)} return reach(root); }
    const [before, after] = [await once(), await once()];
    const made = [...after].filter((object) => !before.has(object)).length;
    if (made !== ${mode === "transient" ? checksumOf(graph) : perOperation}) throw new Error("Wrong lifetimes: " + made);
    if (globalThis.closed !== ${mode === "disposal" ? 4 : 0}) throw new Error("Wrong finalizers: " + globalThis.closed);`;
}
