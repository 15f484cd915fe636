import { compare, figure, printTable } from "../report.js";
import { report } from "../targets.js";
import { runProgram } from "../workspace.js";
import { CONTENDERS, INJECTIONS, PEERS } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { lifetimeCheck, operationOf, timingLoop, writeProgram } from "./harness.js";

/** @import { Summary } from "../report.js" */
/** @import { Mode, Shape } from "./graphs.js" */

/**
 * InversifyJS and tsyringe get a scope that lasts for one resolve, so a request scope is held to InferDI's.
 * @type {{ title: string, mode: Mode, lead?: number, rivals?: RegExp }[]}
 */
const SCENARIOS = [
  { title: "transient graph", mode: "transient", lead: 1.5 },
  { title: "new module and its graph", mode: "fresh", lead: 5 },
  { title: "request scope", mode: "scope", lead: 5, rivals: /InferDI/ },
  { title: "request scope with disposal", mode: "disposal" },
];

/**
 * Prints a table for a tree, and one for the small diamond, on which the peers do best.
 * @param {number} rounds
 * @returns {Promise<Record<string, Record<string, Summary>>>} The results on the tree, by scenario.
 */
export async function benchBuilding(rounds) {
  const onTree = await tabulate("tree", 40, rounds);
  await tabulate("diamond", 15, 2);
  for (const { title, lead, rivals = /./ } of SCENARIOS) {
    /** @param {string} name */
    const best = (name) => onTree[title]?.[name]?.best ?? Number.NaN;
    const fastest = Math.min(
      ...Object.keys(PEERS)
        .filter((name) => rivals.test(name))
        .map(best),
    );
    const leads = INJECTIONS.map((injection) => fastest / best(`reactor-di, ${injection}`));
    if (lead) report(`lead over the fastest peer: ${title}`, leads, "at least", lead);
  }
  return onTree;
}

/**
 * @param {Shape} shape
 * @param {number} size
 * @param {number} rounds
 */
async function tabulate(shape, size, rounds) {
  /** @type {Record<string, Record<string, Summary>>} */
  const columns = {};
  for (const { title, mode } of SCENARIOS) columns[title] = await measure(shape, size, mode, rounds);
  printTable(`A ${shape} of ${size} components, ns`, [
    ["", ...Object.keys(columns)],
    ...Object.keys(CONTENDERS).map((name) => [
      name,
      ...Object.values(columns).map((results) => figure(results[name])),
    ]),
  ]);
  return columns;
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
