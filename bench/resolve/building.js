import { compare, figure, judged, printTable, ratio } from "../report.js";
import { runProgram } from "../workspace.js";
import { CONTENDERS, INJECTIONS, PEERS } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { lifetimeCheck, operationOf, timingLoop, writeProgram } from "./harness.js";

/** @import { Summary } from "../report.js" */
/** @import { Mode, Shape } from "./graphs.js" */

/** @typedef {{ title: string, mode: Mode, overPeer: number, withinHand: number }} Scenario */

/** @type {Scenario[]} */
const SCENARIOS = [
  { title: "Transient graph", mode: "transient", overPeer: 2, withinHand: 3 },
  { title: "New module and its whole graph", mode: "fresh", overPeer: 5, withinHand: 4 },
  { title: "Request scope", mode: "scope", overPeer: 5, withinHand: 4 },
  { title: "Request scope with disposal", mode: "disposal", overPeer: 2, withinHand: Infinity },
];

/** @type {[Shape, number][]} */
const GRAPHS = /** @type {const} */ (["deep", "wide", "diamond"]).flatMap((shape) => [
  [shape, 15],
  [shape, 150],
]);

/**
 * Prints a table for each scenario. A ratio that misses its target is bold.
 * @param {number} rounds
 * @returns {Promise<Record<string, Record<string, Summary>>>} The results on the small diamond, by scenario.
 */
export async function benchBuilding(rounds) {
  /** @type {Record<string, Record<string, Summary>>} */
  const charted = {};
  for (const scenario of SCENARIOS) {
    const columns = [];
    for (const [shape, size] of GRAPHS) {
      const results = await measure(shape, size, scenario.mode, rounds);
      if (shape === "diamond" && size === 15) charted[scenario.title] = results;
      columns.push(results);
    }
    printTable(`${scenario.title}, ns`, [
      ["", ...GRAPHS.map((graph) => graph.join(" "))],
      ...rowsOf(scenario, columns),
    ]);
  }
  return charted;
}

/**
 * @param {Shape} shape
 * @param {number} size
 * @param {Mode} mode
 * @param {number} rounds
 */
function measure(shape, size, mode, rounds) {
  const graph = graphOf(shape, size, mode);
  const tasks = Object.entries(CONTENDERS).map(([name, contender]) => {
    const program = contender(graph, mode);
    const main =
      lifetimeCheck(graph, mode, program) +
      timingLoop(`${operationOf(graph, mode, program)} sink[i & 63] = root;`);
    const folder = writeProgram(`${mode} ${shape} ${size} ${name}`, graph, program, main);
    return /** @type {const} */ ([name, () => runProgram(folder)]);
  });
  return compare(Object.fromEntries(tasks), rounds);
}

/**
 * @param {Scenario} scenario
 * @param {readonly Record<string, Summary>[]} columns
 * @returns {string[][]}
 */
function rowsOf({ overPeer, withinHand }, columns) {
  /** @type {(results: Record<string, Summary>, name: string) => number} */
  const best = (results, name) => results[name]?.best ?? Number.NaN;
  const times = Object.keys(CONTENDERS).map((name) => [
    name,
    ...columns.map((results) => figure(results[name])),
  ]);
  const ratios = INJECTIONS.flatMap((injection) => {
    const ours = `reactor-di, ${injection}`;
    const leads = columns.map(
      (results) => Math.min(...Object.keys(PEERS).map((peer) => best(results, peer))) / best(results, ours),
    );
    const costs = columns.map((results) => best(results, ours) / best(results, `by hand, ${injection}`));
    return [
      [
        `${injection}: lead over the fastest peer (target ${overPeer}x)`,
        ...leads.map((lead) => judged(ratio(lead), lead >= overPeer)),
      ],
      [
        `${injection}: cost against by hand${withinHand < Infinity ? ` (target ${withinHand}x)` : ""}`,
        ...costs.map((cost) => judged(ratio(cost), cost <= withinHand)),
      ],
    ];
  });
  return [...times, ...ratios];
}
