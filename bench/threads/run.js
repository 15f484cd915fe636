import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compare, figure, judged, number, printTable, ratio, summarize } from "../report.js";
import { BENCH, compile, prepareWorkspace, writeProject } from "../workspace.js";

// What sharing a module saves and costs. Each measurement is a process of its own.

/** @typedef {import("../report.js").Summary} Summary */

const ROUNDS = 2;
/** Sharing should take at most this many times the time and the memory of `structuredClone`. */
const TARGET = 2;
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
if (!own || !shared) throw new Error("A measurement is missing.");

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

/** @param {number} value */
const againstTarget = (value) => judged(ratio(value), value <= TARGET);

/** @type {string[]} */
const shapes = JSON.parse(run("data.js"));
printTable("Publishing data and reading it once, against structuredClone: processor time and peak memory", [
  [
    "data",
    "clone, ms",
    "shared, ms",
    "ratio",
    "a read alone",
    "indexing",
    "clone, MB",
    "shared, MB",
    "ratio",
  ],
  ...shapes.map((shape) => {
    const [clone, store] = measure(["data.js", shape, "clone"], ["data.js", shape, "share"]);
    if (!clone || !store) throw new Error("A measurement is missing.");
    /** @param {string} key */
    const columns = (key) => [
      number(clone(key).best),
      number(store(key).best),
      againstTarget(store(key).best / clone(key).best),
    ];
    const parts = ["readMs", "indexMs"].map((key) => ratio(store(key).best / clone("ms").best));
    return [shape, ...columns("ms"), ...parts, ...columns("peak")];
  }),
]);

printTable("Small objects around the limit of a store, published and read in one heap of 1.5 GB", [
  ["objects", "outcome", "peak memory, MB"],
  ...[4_990_000, 8_000_000].map((count) => {
    const { outcome, peak } = JSON.parse(run("--max-old-space-size=1536", "limit.js", String(count)));
    return [number(count), outcome, number(peak)];
  }),
]);
