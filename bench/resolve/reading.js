import { isChosen } from "../options.js";
import { compare, printResults } from "../report.js";
import { report } from "../targets.js";
import { compile, runProgram, writeProject } from "../workspace.js";
import { contendersOf, leadsIn } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { readingLoop, writeProgram } from "./harness.js";

/** @import { Options } from "../options.js" */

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

const GRAPH = graphOf("tree", 40, "shared");

/**
 * Times the read of a singleton that is already built.
 * @param {Options} options
 */
export async function benchProviderReads(options) {
  const tasks = contendersOf(options).map(([name, contender]) => {
    const program = contender(GRAPH, "shared");
    // Some containers are slower the earlier a component was registered, so the first, middle and last are read.
    const reads = [0, 20, 39].map((index) => program.root.replace("c0", `c${index}`));
    const main = readingLoop(`((app) => (${program.root}.use(), app))(open())`, reads);
    const folder = writeProgram(`read ${name}`, GRAPH, program, main);
    return /** @type {const} */ ([name, () => runProgram(folder)]);
  });
  const results = await compare(Object.fromEntries(tasks), options.rounds);
  printResults("Cached read of a provider", "ns", results);
  report("read", ...leadsIn(results));
}

/**
 * Times the reads that no peer has: of a field that was injected, and of one that is forwarded.
 * @param {Options} options
 */
export async function benchFieldReads(options) {
  const injected = contendersOf(options)
    .filter(([name]) => name.endsWith("field"))
    .map(([name, contender]) => {
      const main = readingLoop("((root) => (root.use(), root))(open().c0)", ["app.c1", "app.c2", "app.c3"]);
      const folder = writeProgram(`injected ${name}`, GRAPH, contender(GRAPH, "shared"), main);
      return /** @type {const} */ ([`injected: ${name}`, () => runProgram(folder)]);
    });
  const forwarded = Object.entries(FORWARDED)
    .filter(([name]) => isChosen(name, options))
    .map(([name, source]) => {
      const folder = writeProject(`forwarded ${name}`, { "main.js": source() });
      return /** @type {const} */ ([`forwarded: ${name}`, () => runProgram(folder)]);
    });
  const results = await compare(Object.fromEntries([...injected, ...forwarded]), options.rounds);
  printResults("Read of a component's field", "ns", results);
}
