import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { install } from "../scripts/install.js";
import { fail, say } from "../scripts/shell.js";
import { benchBundlers } from "./build/bundlers.js";
import { benchCompilers } from "./build/compilers.js";
import { benchScale } from "./build/scale.js";
import { benchDiamond, benchTree, SCENARIOS } from "./resolve/building.js";
import { benchCurrent } from "./resolve/current.js";
import { benchGrowth } from "./resolve/growth.js";
import { benchFieldReads, benchProviderReads } from "./resolve/reading.js";
import { benchShapes } from "./resolve/shapes.js";
import { benchWeight } from "./resolve/weight.js";
import { benchSize } from "./size.js";
import { printTargets } from "./targets.js";
import { BENCH, prepareWorkspace } from "./workspace.js";

// node bench/run.js [section…] [--only <pattern>] [--rounds <count>]

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, rounds: { type: "string", default: "5" } },
});
if (!/^[1-9]\d*$/.test(values.rounds)) fail(`--rounds takes a whole number above 0, not "${values.rounds}".`);

/** @type {import("./options.js").Options} */
const options = {
  rounds: Number(values.rounds),
  ...(values.only ? { only: new RegExp(values.only, "i") } : {}),
};

/** @param {string} folder */
const runScript = (folder) =>
  execFileSync(process.execPath, [join(BENCH, folder, "run.js")], { stdio: "inherit" });

/** @type {Record<string, () => unknown>} */
const SECTIONS = {
  weight: () => benchWeight(options),
  size: benchSize,
  reads: () => benchProviderReads(options),
  fields: () => benchFieldReads(options),
  current: () => benchCurrent(options),
  graphs: () => benchTree(SCENARIOS, options),
  diamond: () => benchDiamond(options),
  shapes: () => benchShapes(options),
  growth: () => benchGrowth(options),
  compilers: () => benchCompilers(2),
  bundlers: () => benchBundlers(3),
  scale: () => benchScale(3),
  threads: () => runScript("threads"),
  check: () => runScript("check"),
  migrate: () => runScript("migrate"),
};

/** Each column of `graphs` can also run alone. */
const RUNNABLE = {
  ...SECTIONS,
  ...Object.fromEntries(SCENARIOS.map((scenario) => [scenario, () => benchTree([scenario], options)])),
};

const known = Object.keys(RUNNABLE);
const chosen = positionals.length > 0 ? positionals : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !known.includes(name));
if (unknown) fail(`There is no benchmark "${unknown}". Choose from ${known.join(", ")}.`);

install(BENCH, ["--ignore-scripts"]);
prepareWorkspace();
console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}. The best of a few runs, and in brackets the worst. Bold misses its target.`,
);
for (const name of chosen) {
  say(`measuring ${name}`);
  await RUNNABLE[name]?.();
}
printTargets();
