import { judged, number, printTable, ratio } from "./report.js";

// The figures that the project holds itself to. Each section reports its own as it goes.

/** @type {string[][]} */
const rows = [];

/**
 * @param {string} title
 * @param {readonly number[]} values One figure, or one for field and one for constructor injection.
 * @param {"at most" | "at least"} bound
 * @param {number} target
 * @param {"ratio" | "bytes"} [unit]
 */
export function report(title, values, bound, target, unit = "ratio") {
  /** @param {number} value */
  const show = (value) => (unit === "ratio" ? ratio(value) : number(value));
  const figures = values.map((value) =>
    judged(show(value), bound === "at most" ? value <= target : value >= target),
  );
  rows.push([title, figures.join(" / "), `${bound} ${unit === "ratio" ? `${target}x` : number(target)}`]);
}

export function printTargets() {
  if (rows.length > 0) printTable("Targets", [["", "fields / constructors", "target"], ...rows]);
}
