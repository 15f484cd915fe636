import { writeFileSync } from "node:fs";
import { number } from "./report.js";

/** @import { Summary } from "./report.js" */

const [WIDTH, LABEL, BAR, ROW, TITLE] = [430, 140, 225, 19, 34];

/** @param {string} text */
const escape = (text) => text.replaceAll(/[<>&]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/**
 * Draws a panel of bars for each scenario, two side by side.
 * @param {string} path
 * @param {Record<string, Record<string, Summary>>} scenarios
 */
export function drawChart(path, scenarios) {
  const entries = Object.entries(scenarios);
  const height = TITLE + ROW * Math.max(...entries.map(([, results]) => Object.keys(results).length)) + 8;
  const panels = entries.map(([title, results], index) => {
    const sorted = Object.entries(results).toSorted(([, a], [, b]) => a.best - b.best);
    // One very slow library must not flatten the rest, so a bar ends at four times the middle one.
    const limit = Math.min(sorted.at(-1)?.[1].best ?? 1, 4 * (sorted[sorted.length >> 1]?.[1].best ?? 1));
    const bars = sorted.map(([name, { best }], row) => {
      const [y, length] = [TITLE + row * ROW, Math.max(1, (BAR * Math.min(best, limit)) / limit)];
      const colour = name.startsWith("reactor-di")
        ? "#0969da"
        : name.startsWith("by hand")
          ? "#c8d1da"
          : "#818b98";
      return (
        `<text x="${LABEL - 6}" y="${y + 11}" text-anchor="end">${escape(name)}</text>` +
        `<rect x="${LABEL}" y="${y}" width="${length.toFixed(1)}" height="14" fill="${colour}"/>` +
        `<text x="${(LABEL + length + 5).toFixed(1)}" y="${y + 11}">${best > limit ? "» " : ""}${number(best)}</text>`
      );
    });
    const heading = `<text x="10" y="22" font-size="14" font-weight="bold">${escape(title)}, ns</text>`;
    return `<g transform="translate(${(index % 2) * WIDTH} ${(index >> 1) * height})">\n${[heading, ...bars].join("\n")}\n</g>`;
  });
  const size = `width="${2 * WIDTH}" height="${Math.ceil(entries.length / 2) * height}"`;
  writeFileSync(
    path,
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1f2328">\n` +
      `<rect ${size} fill="#fff"/>\n${panels.join("\n")}\n</svg>\n`,
  );
}
