import { judged, number, printTable, ratio } from "./report.js";

// The figures that the project holds itself to. Each section reports its own as it goes.

/**
 * @typedef {object} Target
 * @property {string} title
 * @property {"at most" | "at least"} bound
 * @property {[number] | [number, number]} must One limit, or one for field and one for constructor injection.
 * @property {number} [aim]
 * @property {"x" | " KB" | ""} [unit] By default it is `x`, for a ratio.
 */

const OVER_KEEPING = "the same, over the peers that keep what they built";

/** @satisfies {Record<string, Target>} */
const TARGETS = {
  read: { title: "cached read: lead over the fastest peer", bound: "at least", must: [1.2], aim: 3 },
  module: { title: "new module and its graph: lead", bound: "at least", must: [1.5, 3], aim: 5 },
  moduleKept: { title: OVER_KEEPING, bound: "at least", must: [1.5, 3], aim: 5 },
  scope: { title: "request scope: lead", bound: "at least", must: [1, 2], aim: 5 },
  scopeKept: { title: OVER_KEEPING, bound: "at least", must: [1, 2], aim: 5 },
  transient: { title: "transient graph: lead", bound: "at least", must: [0.4, 0.8], aim: 1.5 },
  disposal: { title: "request scope with disposal: lead", bound: "at least", must: [1] },
  current: {
    title: "`Current` read: lead over a proxy provider of nestjs-cls",
    bound: "at least",
    must: [1],
  },
  shapes: {
    title: "cost of any shape of class, a past error or an override elsewhere",
    bound: "at most",
    must: [1.5],
    aim: 1.1,
  },
  bytes: { title: "1,000 components: bytes against hand-written", bound: "at most", must: [1.6], aim: 1.3 },
  startUp: { title: "their start-up", bound: "at most", must: [1.7], aim: 1.1 },
  quickStart: {
    title: "the quick start's production bundle, gzipped",
    bound: "at most",
    must: [3],
    aim: 2,
    unit: " KB",
  },
  create: { title: "the same with `create`", bound: "at most", must: [6], aim: 4, unit: " KB" },
  lines: {
    title: "runtime's lines without threads and old formats",
    bound: "at most",
    must: [2000],
    aim: 1500,
    unit: "",
  },
  startGrowth: {
    title: "`start` of 10x the providers, nesting or module classes",
    bound: "at most",
    must: [15],
    aim: 10,
  },
  disposeGrowth: { title: "`dispose` of the same", bound: "at most", must: [15], aim: 10 },
  compileGrowth: { title: "SWC compile time for 10x the providers", bound: "at most", must: [12] },
};

/** @type {Map<string, { values: readonly number[], note: string }>} */
const measured = new Map();

/**
 * @param {keyof typeof TARGETS} target
 * @param {readonly number[]} values One figure, or one for field and one for constructor injection. `NaN` was not measured.
 * @param {string} [note] The peer or the case that decided the figure.
 */
export function report(target, values, note = "") {
  if (!values.every(Number.isNaN)) measured.set(target, { values, note });
}

/**
 * @param {Target} target
 * @param {readonly number[]} values
 */
function cellsOf({ title, bound, must, aim, unit = "x" }, values) {
  /** @param {number} limit */
  const stated = (limit) => number(limit) + unit;
  const figures = values.map((value, index) => {
    if (Number.isNaN(value)) return "-";
    const limit = must[index] ?? must[0];
    const text =
      unit === "x" ? ratio(value) : value.toLocaleString("en", { maximumFractionDigits: 2 }) + unit;
    return judged(text, bound === "at most" ? value <= limit : value >= limit);
  });
  return [title, figures.join(" / "), `${bound} ${must.map(stated).join(" / ")}`, aim ? stated(aim) : ""];
}

export function printTargets() {
  const rows = Object.entries(TARGETS).flatMap(([key, target]) => {
    const result = measured.get(key);
    return result ? [[...cellsOf(target, result.values), result.note]] : [];
  });
  const head = ["Pairs read fields / constructors", "measured", "must", "aim", "decided by"];
  if (rows.length > 0) printTable("Targets", [head, ...rows]);
}
