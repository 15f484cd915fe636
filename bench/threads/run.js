import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compare, figure, printTable, ratio, summarize } from "../report.js";
import { BENCH, compile, prepareWorkspace, writeProject } from "../workspace.js";

// What sharing a module saves and costs. Each measurement is a process of its own.

/** @typedef {import("../report.js").Summary} Summary */

const ROUNDS = 2;
const PROGRAM = join(BENCH, "threads/program");

prepareWorkspace();
const compiled = readdirSync(PROGRAM).map((name) => [
  name.replace(/\.ts$/, ".js"),
  compile(readFileSync(join(PROGRAM, name), "utf8")),
]);
const folder = writeProject("threads", {
  "package.json": '{ "type": "module" }',
  ...Object.fromEntries(compiled),
});

/** @param {string[]} command */
const run = (...command) =>
  execFileSync(process.execPath, ["--expose-gc", "--no-concurrent-recompilation", ...command], {
    cwd: folder,
    encoding: "utf8",
  });

/**
 * Runs some commands in turn, round after round. Each prints an object of figures.
 * @param {string[][]} commands
 * @returns {((key: string) => Summary)[]} For each command, the summary of a figure.
 */
function measure(...commands) {
  /** @type {Record<string, number>[][]} */
  const rounds = Array.from({ length: ROUNDS }, () => commands.map((command) => JSON.parse(run(...command))));
  return commands.map(
    (_, index) => (key) => summarize(rounds.map((round) => round[index]?.[key] ?? Number.NaN)),
  );
}

/**
 * @param {string} title
 * @param {Summary} summary
 * @param {Summary} base
 */
const beside = (title, summary, base) => [title, figure(summary), ratio(summary.best / base.best)];

const [own, shared] = measure(["pool.js", "own"], ["pool.js", "shared"]);
const [rows] = measure(["rows.js"]);
if (!own || !shared || !rows) throw new Error("A measurement is missing.");

printTable("Eight workers that need a table of 100 MB", [
  ["", "each builds its own", "shared", "ratio"],
  ...Object.entries({
    ms: "time until all have read it, ms",
    cpuMs: "processor time, ms",
    kept: "memory kept, MB",
    peak: "peak memory, MB",
  }).map(([key, title]) => [title, figure(own(key)), ...beside(title, shared(key), own(key)).slice(1)]),
]);

const reads = await compare(
  {
    unshared: () => Number(run("reads.js", "unshared")),
    shared: () => Number(run("reads.js", "shared")),
    attached: () => Number(run("reads.js", "attached")),
  },
  ROUNDS,
);
printTable("A repeated read of a provider and one of its fields", [
  ["module", "ns", "ratio"],
  ...Object.entries(reads).map(([kind, summary]) => beside(kind, summary, reads.unshared)),
]);

printTable("100,000 small objects crossing", [
  ["", "ms", "ratio"],
  beside("structuredClone", rows("clone"), rows("clone")),
  beside("publishing, once", rows("publish"), rows("clone")),
  beside("the first read, in each other thread", rows("load"), rows("clone")),
]);
