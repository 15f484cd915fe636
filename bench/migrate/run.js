// Shows how the time and the memory of `reactor-di migrate` grow with a project. Run it after `npm run build`.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fail, ROOT, say } from "../../scripts/shell.js";
import { judged, number, printTable, ratio } from "../report.js";
import { PROJECTS } from "./projects.js";

const SIZES = [100, 300, 1000, 3000];
const RUNS = 3;

const MEASURE = pathToFileURL(join(ROOT, "bench/migrate/measure.js")).href;
const COMMAND = ["--import", MEASURE, join(ROOT, "dist/esm/cli/main.js"), "migrate"];

const workspace = mkdtempSync(join(tmpdir(), "reactor-di-bench-"));
process.on("exit", () => rmSync(workspace, { recursive: true, force: true }));
symlinkSync(join(ROOT, "node_modules"), join(workspace, "node_modules"), "junction");

/** @typedef {Record<"elapsed" | "seconds" | "megabytes", number>} Cost */

/**
 * The least of some runs, since a busy machine only ever adds.
 * @param {Record<string, string>} files
 * @param {number} size
 * @returns {Cost}
 */
function costOf(files, size) {
  const cwd = join(workspace, "project");
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  /** @type {Cost[]} */
  const runs = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, COMMAND, {
      cwd,
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    });
    // A run that moved little would be fast too.
    if (!stdout.includes(`would move ${size} providers`))
      fail(`migrate did not move every class.\n${stdout.slice(-2000)}${stderr}`);
    return { elapsed: (performance.now() - start) / 1000, ...JSON.parse(stderr) };
  });
  /** @param {keyof Cost} key */
  const least = (key) => Math.min(...runs.map((run) => run[key]));
  return { elapsed: least("elapsed"), seconds: least("seconds"), megabytes: least("megabytes") };
}

/** @type {[keyof Cost, string, string][]} */
const MEASURES = [
  ["elapsed", "elapsed", "s"],
  ["seconds", "processor time", "s"],
  ["megabytes", "peak memory", "MB"],
];

const rows = Object.entries(PROJECTS).flatMap(([library, generate]) => {
  say(`migrating from ${library}`);
  const costs = SIZES.map((size) => costOf(generate(size), size));
  return MEASURES.map(([key, name, unit]) => {
    const values = costs.map((cost) => cost[key]);
    const [first = NaN, , third = NaN, last = NaN] = values;
    return [
      `${library}, ${name}`,
      ...values.map((value) => `${number(value)} ${unit}`),
      judged(ratio(third / first), third / first <= 10),
      judged(ratio(last / third), last / third <= 3),
    ];
  });
});

printTable("reactor-di migrate, printing the diff", [
  [
    "Classes",
    ...SIZES.map((size) => number(size)),
    "100 to 1,000 (linear: at most 10x)",
    "1,000 to 3,000 (at most 3x)",
  ],
  ...rows,
]);
console.log(
  `\nThe least of ${RUNS} runs, start-up included. Processor time and memory leave out TypeScript's own process.`,
);
