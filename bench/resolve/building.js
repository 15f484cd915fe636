import { compare, figure, printTable } from "../report.js";
import { report } from "../targets.js";
import { runProgram } from "../workspace.js";
import { contendersOf, leadsIn } from "./contenders/index.js";
import { graphOf } from "./graphs.js";
import { buildingLoop, writeProgram } from "./harness.js";

/** @import { Options } from "../options.js" */
/** @import { Summary } from "../report.js" */
/** @import { Layout, Mode } from "./graphs.js" */

/** @typedef {Exclude<Mode, "shared">} Scenario */

/** @type {Record<Scenario, string>} */
const TITLES = {
  transient: "transient graph",
  module: "new module and its graph",
  scope: "request scope",
  disposal: "request scope with disposal",
};

export const SCENARIOS = /** @type {Scenario[]} */ (Object.keys(TITLES));

/**
 * @param {readonly Scenario[]} scenarios
 * @param {Options} options
 */
export async function benchTree(scenarios, options) {
  const columns = await tabulate("tree", 40, scenarios, options);
  for (const scenario of scenarios) {
    const results = columns[TITLES[scenario]] ?? {};
    report(scenario, ...leadsIn(results));
    if (scenario !== "module" && scenario !== "scope") continue;
    // What InversifyJS and tsyringe build here cannot be read a second time, which spares them a container to keep it in.
    const keeping = Object.entries(results).filter(([name]) => !/Inversify|tsyringe/.test(name));
    report(`${scenario}Kept`, ...leadsIn(Object.fromEntries(keeping)));
  }
}

/**
 * The peers do best on a small diamond.
 * @param {Options} options
 */
export const benchDiamond = (options) => tabulate("diamond", 15, SCENARIOS, options);

/**
 * @param {Layout} layout
 * @param {number} size
 * @param {readonly Scenario[]} scenarios
 * @param {Options} options
 */
async function tabulate(layout, size, scenarios, options) {
  const contenders = contendersOf(options);
  /** @type {Record<string, Record<string, Summary>>} */
  const columns = {};
  for (const scenario of scenarios) {
    const graph = graphOf(layout, size, scenario);
    const tasks = contenders.map(([name, contender]) => {
      const program = contender(graph, scenario);
      const main = buildingLoop(graph, scenario, program);
      const folder = writeProgram(`${scenario} ${layout} ${name}`, graph, program, main);
      return /** @type {const} */ ([name, () => runProgram(folder)]);
    });
    columns[TITLES[scenario]] = await compare(Object.fromEntries(tasks), options.rounds);
  }
  printTable(`A ${layout} of ${size} components, ns`, [
    ["", ...Object.keys(columns)],
    ...contenders.map(([name]) => [name, ...Object.values(columns).map((results) => figure(results[name]))]),
  ]);
  return columns;
}
