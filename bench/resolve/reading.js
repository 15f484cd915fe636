import { compare, figure, judged, printTable, ratio } from "../report.js";
import { compile, runProgram, writeProject } from "../workspace.js";
import { CONTENDERS, PEERS } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { timingLoop, writeProgram } from "./harness.js";

/** @import { Contender } from "./classes.js" */
/** @import { Summary } from "../report.js" */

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
  ours: () =>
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
  byHand: () =>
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
  const rows = [
    [
      "",
      "reactor-di",
      "by hand",
      ...Object.keys(PEERS),
      "lead over the fastest peer (target 4x)",
      "cost against by hand",
    ],
  ];
  for (const size of [15, 150]) {
    const graph = graphOf("diamond", size, "shared");
    /** @type {(name: string, contender: Contender | undefined, isField: boolean) => () => number} */
    const task = (name, contender, isField) => {
      const program = /** @type {Contender} */ (contender)(graph, "shared");
      const root = `((app) => { ${program.root}.use(); return ${isField ? program.root : "app"}; })(open())`;
      // Some containers are slower the earlier a component was registered, so the first, middle and last are read.
      const reads = isField
        ? ["app.c1", "app.c2", "app.c3"]
        : [0, size >> 1, size - 1].map((index) => program.root.replace("c0", `c${index}`));
      const folder = writeProgram(
        `read ${size} ${name} ${isField}`,
        graph,
        program,
        readingLoop(root, reads),
      );
      return () => runProgram(folder);
    };
    const own = ["reactor-di, field", "by hand, field"];
    const tasks = [
      ...[...own, ...Object.keys(PEERS)].map(
        (name) => /** @type {const} */ ([name, task(name, CONTENDERS[name], false)]),
      ),
      ...own.map((name) => /** @type {const} */ ([`${name} injected`, task(name, CONTENDERS[name], true)])),
    ];
    const results = await compare(Object.fromEntries(tasks), rounds);
    const peers = Object.keys(PEERS).map((name) => results[name]);
    const [cached, injected] = ["", " injected"].map((suffix) => own.map((name) => results[name + suffix]));
    rows.push(
      rowOf(`cached read, ${size} components`, cached ?? [], peers, 1.2),
      rowOf(`injected field, ${size} components`, injected ?? [], [], 1.2),
    );
  }

  const folders = Object.entries(FORWARDED).map(([name, source]) => [
    name,
    writeProject(`forwarded ${name}`, { "main.js": source() }),
  ]);
  const { ours, byHand } = await compare(
    Object.fromEntries(folders.map(([name = "", folder = ""]) => [name, () => runProgram(folder)])),
    rounds,
  );
  rows.push(rowOf("forwarded read", [ours, byHand], [], 1.5));
  printTable("Reads, ns", rows);
}

/**
 * @param {string} title
 * @param {readonly (Summary | undefined)[]} own Ours, and the one by hand.
 * @param {readonly (Summary | undefined)[]} peers
 * @param {number} withinHand
 */
function rowOf(title, own, peers, withinHand) {
  const [ours = Number.NaN, byHand = Number.NaN, ...others] = [...own, ...peers].map(
    (summary) => summary?.best ?? Number.NaN,
  );
  const lead = Math.min(...others) / ours;
  return [
    title,
    ...own.map(figure),
    ...Object.keys(PEERS).map((_, index) => figure(peers[index])),
    peers.length > 0 ? judged(ratio(lead), lead >= 4) : "",
    judged(`${ratio(ours / byHand)} (target ${withinHand}x)`, ours / byHand <= withinHand),
  ];
}
