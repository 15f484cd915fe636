/** @typedef {{ best: number, spread: number }} Summary */

/**
 * The lowest of some runs, since a busy machine only ever adds, and how far above it the highest lies.
 * @param {readonly number[]} runs
 * @returns {Summary}
 */
export function summarize(runs) {
  const best = Math.min(...runs);
  return { best, spread: Math.max(...runs) / best - 1 };
}

/**
 * Runs each task once per round, in turn, so that a busy moment hits all of them alike.
 * @template {string} Name
 * @param {Record<Name, () => number | Promise<number>>} tasks
 * @param {number} rounds
 * @returns {Promise<Record<Name, Summary>>}
 */
export async function compare(tasks, rounds) {
  const entries = /** @type {[Name, () => number | Promise<number>][]} */ (Object.entries(tasks));
  const runs = entries.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < rounds; round++) {
    for (const [index, [, task]] of entries.entries()) runs[index]?.push(await task());
  }
  const summaries = entries.map(([name], index) => [name, summarize(runs[index] ?? [])]);
  return /** @type {Record<Name, Summary>} */ (Object.fromEntries(summaries));
}

/**
 * How long an action takes, in milliseconds.
 * @param {() => unknown} action
 * @returns {Promise<number>}
 */
export async function time(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/**
 * The processor time of an action in this process, in milliseconds.
 * @param {() => unknown} action
 * @returns {Promise<number>}
 */
export async function processorTime(action) {
  const start = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** @param {number} value */
export const number = (value) => value.toLocaleString("en", { maximumFractionDigits: value < 10 ? 1 : 0 });

/** @param {Summary | undefined} summary */
export const figure = (summary) =>
  summary ? `${number(summary.best)} (+${Math.round(summary.spread * 100)}%)` : "";

/** @param {number} value */
export const ratio = (value) => `${value.toFixed(value < 2 ? 2 : 1)}x`;

/**
 * @param {string} text
 * @param {boolean} isMet
 */
export const judged = (text, isMet) => (isMet ? text : `**${text}**`);

/**
 * Prints a Markdown table. Its first row is the head.
 * @param {string} title
 * @param {readonly (readonly string[])[]} rows
 */
export function printTable(title, [head = [], ...body]) {
  const lines = [head, head.map(() => "---"), ...body].map((row) => `| ${row.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}

/**
 * Prints a table of one column.
 * @param {string} title
 * @param {string} unit
 * @param {Record<string, Summary>} results
 */
export function printResults(title, unit, results) {
  printTable(title, [
    ["", unit],
    ...Object.entries(results).map(([name, summary]) => [name, figure(summary)]),
  ]);
}
