import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../scripts/shell.js";
import { cargoBuild } from "../../scripts/wasm.js";
import { figure, judged, printTable, processorTime, ratio, summarize } from "../report.js";
import { compile } from "../workspace.js";
import { babelWith } from "./babel.js";
import { sourcesOf, usesProduct } from "./project.js";

/** @import { Summary } from "../report.js" */

/**
 * Each file goes to each tool in turn, so that a busy moment or a collection hits all of them alike.
 * @template {string} Name
 * @param {readonly string[]} sources
 * @param {Record<Name, (code: string) => unknown>} tools
 * @param {number} rounds
 * @returns {Promise<Record<Name, Summary>>} Milliseconds for all the files.
 */
async function compareOver(sources, tools, rounds) {
  const entries = /** @type {[Name, (code: string) => unknown][]} */ (Object.entries(tools));
  const totals = new Map(entries.map(([name]) => [name, Array.from({ length: rounds + 1 }, () => 0)]));
  for (let round = 0; round <= rounds; round++) {
    for (const [index, code] of sources.entries()) {
      // Whichever goes first finds the caches cold.
      for (const [name, tool] of (index + Math.floor(index / 10)) % 2 ? entries : entries.toReversed()) {
        const runs = totals.get(name) ?? [];
        runs[round] = (runs[round] ?? 0) + (await processorTime(() => tool(code)));
      }
    }
  }
  // The first round only warms up.
  return /** @type {Record<Name, Summary>} */ (
    Object.fromEntries([...totals].map(([name, runs]) => [name, summarize(runs.slice(1))]))
  );
}

/**
 * @param {string} title
 * @param {Summary} ours
 * @param {Summary} base
 * @param {number} target
 */
function rowOf(title, ours, base, target) {
  const cost = ours.best / base.best;
  return [
    title,
    figure(base),
    figure(ours),
    judged(ratio(cost), cost <= target),
    target < Infinity ? `at most ${target}x` : "",
  ];
}

/** @param {number} rounds */
export async function benchCompilers(rounds) {
  const sources = sourcesOf(true).slice(0, 200);
  const identity = cargoBuild("identity-plugin");
  const { default: vitePlugin } = await import(
    pathToFileURL(join(ROOT, "dist/esm/integrations/hosts/vite.js")).href
  );
  /** @type {(code: string, id: string) => unknown} */
  const handler = vitePlugin().transform.handler;
  /** @param {string} code */
  const plain = (code) => compile(code, null);
  /** @param {string} code */
  const mapped = (code) => compile(code, null, true);
  /** @param {string} code */
  const shared = (code) => handler(code, join(ROOT, "file.ts"));

  const byBabel = await compareOver(sources, { base: babelWith(false), ours: babelWith(true) }, rounds);
  const bySwc = await compareOver(
    sources,
    { plain, identity: (code) => compile(code, identity), ours: (code) => compile(code) },
    rounds,
  );
  const using = await compareOver(
    sources.filter((_, index) => usesProduct(index)),
    { mapped, shared },
    rounds,
  );
  const others = await compareOver(
    sources.filter((_, index) => !usesProduct(index)),
    { mapped, shared },
    rounds,
  );
  printTable("Compiling 200 files of 7 KB, a tenth of which use reactor-di, ms", [
    ["", "baseline", "with reactor-di", "ratio", "target"],
    rowOf("Babel, against preset-typescript alone", byBabel.ours, byBabel.base, 1.05),
    rowOf(".swcrc, against a plugin that returns its input", bySwc.ours, bySwc.identity, 1),
    rowOf(".swcrc, against no plugin", bySwc.ours, bySwc.plain, Infinity),
    rowOf(
      "Vite plugin and loader, the 20 files with the import, against SWC with source maps",
      using.shared,
      using.mapped,
      4,
    ),
    rowOf(
      "Vite plugin and loader, the other 180, against SWC with source maps",
      others.shared,
      others.mapped,
      Infinity,
    ),
  ]);
}
