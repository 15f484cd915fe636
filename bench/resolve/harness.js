import { CLOCK, compile, writeProject } from "../workspace.js";
import { COMMON, componentsOf, ordinary, wiredSuperclassOf } from "./classes.js";
import { checksumOf, isScoped } from "./graphs.js";

/** @import { Program, Shape } from "./classes.js" */
/** @import { Mode, Node } from "./graphs.js" */

const CLASSES_PER_FILE = 10;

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

/** So many objects are read in turn, so that the engine cannot lift the read out of the loop. */
const SUBJECTS = 8;

/**
 * Source that times cached reads, and prints nanoseconds for each.
 * @param {string} subject An expression for one more object.
 * @param {readonly string[]} reads Expressions that read from `app`, which is one of them.
 */
export function readingLoop(subject, reads) {
  const stores = reads.map((read, index) => `sink[(i + ${index}) & 63] = ${read};`).join(" ");
  const subjects = `const subjects = Array.from({ length: ${SUBJECTS} }, () => ${subject});`;
  return subjects + timingLoop(`const app = subjects[i & ${SUBJECTS - 1}]; ${stores}`, reads.length);
}

/**
 * Source that checks the contender's lifetimes, then times building the graph and using all of it.
 * @param {readonly Node[]} graph
 * @param {Mode} mode
 * @param {Program} program
 */
export const buildingLoop = (graph, mode, program) =>
  lifetimeCheck(graph, mode, program) +
  timingLoop(`${operationOf(graph, mode, program)} sink[i & 63] = root;`);

/**
 * Writes a contender's program, and gives its folder. Every contender goes through the same compiler, and has its
 * components in other files than its wiring, as a real program does.
 * @param {string} name
 * @param {readonly Node[]} graph
 * @param {Program} program
 * @param {string} main Statements, which find the container in `app`.
 * @param {(node: Node) => Shape} [shapeOf]
 */
export function writeProgram(name, graph, { wiring, setUp }, main, shapeOf = ordinary) {
  const parts = Array.from({ length: Math.ceil(graph.length / CLASSES_PER_FILE) }, (_, part) => ({
    file: `part${part}.js`,
    nodes: graph.slice(part * CLASSES_PER_FILE, (part + 1) * CLASSES_PER_FILE),
  }));
  const imports = parts.map(
    ({ file, nodes }) => `import { ${nodes.map(({ type }) => type).join(", ")} } from "./${file}";`,
  );
  return writeProject(name, {
    ...Object.fromEntries(
      parts.map(({ file, nodes }) => [file, compile(componentsOf(nodes, wiring, shapeOf))]),
    ),
    "common.js": COMMON,
    "logged.js": compile(wiredSuperclassOf(wiring)),
    "main.js": compile(`
      ${imports.join("\n")}
      ${setUp}
      class Request { use() { return 1; } }
      globalThis.closed = 0;
      const app = open();
      ${main}`),
  });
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
function lifetimeCheck(graph, mode, program) {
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
