import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { install } from "../scripts/install.js";
import { fail, ROOT, say } from "../scripts/shell.js";
import { benchBundlers } from "./build/bundlers.js";
import { benchCompilers } from "./build/compilers.js";
import { benchScale } from "./build/scale.js";
import { drawChart } from "./chart.js";
import { benchBuilding } from "./resolve/building.js";
import { benchReading } from "./resolve/reading.js";
import { benchWeight } from "./resolve/weight.js";
import { benchSize } from "./size.js";
import { printTargets } from "./targets.js";
import { BENCH, prepareWorkspace } from "./workspace.js";

const ROUNDS = 3;

/** @param {string} folder */
const runScript = (folder) =>
  execFileSync(process.execPath, [join(BENCH, folder, "run.js")], { stdio: "inherit" });

/** @type {Record<string, () => unknown>} */
const SECTIONS = {
  weight: () => benchWeight(ROUNDS),
  size: benchSize,
  reads: () => benchReading(ROUNDS),
  graphs: async () => drawChart(join(ROOT, "docs/benchmark.svg"), await benchBuilding(ROUNDS)),
  compilers: () => benchCompilers(2),
  bundlers: () => benchBundlers(1),
  scale: () => benchScale(ROUNDS),
  threads: () => runScript("threads"),
  check: () => runScript("check"),
};

const known = Object.keys(SECTIONS);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = chosen.find((name) => !known.includes(name));
if (unknown) fail(`There is no benchmark "${unknown}". Choose from ${known.join(", ")}.`);

install(BENCH, ["--ignore-scripts"]);
prepareWorkspace();
console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}. The best of a few runs, and in brackets the worst. Bold misses its target.`,
);
for (const name of chosen) {
  say(`measuring ${name}`);
  await SECTIONS[name]?.();
}
printTargets();
