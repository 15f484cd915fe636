import { compare, figure, printTable } from "../report.js";
import { report } from "../targets.js";
import { compile, runProgram, writeProject } from "../workspace.js";
import { CONTENDERS, INJECTIONS } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { timingLoop, writeProgram } from "./harness.js";

/** @import { Contender } from "./classes.js" */

/** So many objects are read in turn, so that the engine cannot lift the read out of the loop. */
const SUBJECTS = 8;

/**
 * @param {string} subject An expression for one more object.
 * @param {readonly string[]} reads Expressions that read from `app`, which is one of them.
 */
function readingLoop(subject, reads) {
  const stores = reads.map((read, index) => `sink[(i + ${index}) & 63] = ${read};`).join(" ");
  const subjects = `const subjects = Array.from({ length: ${SUBJECTS} }, () => ${subject});`;
  return subjects + timingLoop(`const app = subjects[i & ${SUBJECTS - 1}]; ${stores}`, reads.length);
}

const NAMES = Array.from({ length: 20 }, (_, index) => index);

/**
 * Twenty classes forward, and all are used, so that the runtime's helpers see many shapes.
 * @param {(index: number) => string} service
 */
const forwarding = (service) => `
  ${NAMES.map((index) => `class Config${index} { host${index} = { port: ${index} }; }\n${service(index)}`).join("\n")}
  for (let round = 0; round < 1000; round++) { ${NAMES.map((index) => `globalThis.last = make${index}().read();`).join(" ")} }
  ${readingLoop("make0()", ["app.read()"])}`;

const FORWARDED = {
  "reactor-di": () =>
    compile(
      `import { lawOfDemeter, module } from "reactor-di";` +
        forwarding(
          (index) => `
            @lawOfDemeter("_config") class Service${index} {
              declare _config: Config${index}; declare _host${index}: object; read() { return this._host${index}; }
            }
            @module class App${index} { declare config: Config${index}; declare service: Service${index}; }
            const make${index} = () => new App${index}().service;`,
        ),
    ),
  "by hand": () =>
    forwarding(
      (index) => `
        class Service${index} { _config = new Config${index}(); read() { return this._config.host${index}; } }
        const make${index} = () => new Service${index}();`,
    ),
};

/**
 * @param {number} rounds
 */
export async function benchReading(rounds) {
  const graph = graphOf("tree", 40, "shared");
  /** @type {(name: string, isField: boolean) => [string, () => number]} */
  const task = (name, isField) => {
    const program = /** @type {Contender} */ (CONTENDERS[name])(graph, "shared");
    const root = `((app) => { ${program.root}.use(); return ${isField ? program.root : "app"}; })(open())`;
    // Some containers are slower the earlier a component was registered, so the first, middle and last are read.
    const reads = isField
      ? ["app.c1", "app.c2", "app.c3"]
      : [0, 20, 39].map((index) => program.root.replace("c0", `c${index}`));
    const folder = writeProgram(`read ${name} ${isField}`, graph, program, readingLoop(root, reads));
    return [`${isField ? "injected field" : "cached provider"}: ${name}`, () => runProgram(folder)];
  };
  /** @type {[string, () => number][]} */
  const forwarded = Object.entries(FORWARDED).map(([name, source]) => {
    const folder = writeProject(`forwarded ${name}`, { "main.js": source() });
    return [`forwarded field: ${name}`, () => runProgram(folder)];
  });
  const tasks = [
    ...Object.keys(CONTENDERS).map((name) => task(name, false)),
    ...["reactor-di, field", "by hand, field"].map((name) => task(name, true)),
    ...forwarded,
  ];
  const results = await compare(Object.fromEntries(tasks), rounds);
  printTable("Reads", [
    ["", "ns"],
    ...Object.entries(results).map(([name, summary]) => [name, figure(summary)]),
  ]);
  /** @param {string} name */
  const best = (name) => results[`cached provider: ${name}`]?.best ?? Number.NaN;
  const costs = INJECTIONS.map(
    (injection) => best(`reactor-di, ${injection}`) / best(`by hand, ${injection}`),
  );
  report("cached read, against by hand", costs, "at most", 1.2);
}
