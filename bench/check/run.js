// Times `reactor-di check` beside `tsc --noEmit` on a generated project. Run it after `npm run build`.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fail, ROOT, say } from "../../scripts/shell.js";
import { configWith, generateProject } from "./project.js";

const COMPONENTS = 1000;
const RUNS = 7;

const TSC = [join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit"];
const CHECK = [join(ROOT, "dist/esm/cli/main.js"), "check"];

const folder = mkdtempSync(join(tmpdir(), "reactor-di-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** @param {Record<string, string>} files */
function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/**
 * The seconds from starting a command to its end.
 * @param {string[]} args
 */
function time(args, expectedStatus = 0) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  if (status !== expectedStatus) fail(`${args.join(" ")} exited with ${status}.\n${stdout}${stderr}`);
  return (performance.now() - start) / 1000;
}

/**
 * The median, and then the least and the greatest.
 * @param {number[]} values
 * @param {string} unit
 */
function cell(values, unit) {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(2));
  return `${sorted[sorted.length >> 1]}${unit} (${sorted[0]} to ${sorted.at(-1)})`;
}

const files = generateProject(COMPONENTS);
write(files);
mkdirSync(join(folder, "node_modules"));
symlinkSync(ROOT, join(folder, "node_modules/reactor-di"), "junction");
for (const name of ["typescript", "@types"])
  symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");

// A check that saw nothing would be fast too, so it must first find a mistake in the last component.
const [last, text] = /** @type {[string, string]} */ (
  Object.entries(files).findLast(([name]) => name.includes("/service"))
);
write({ [last]: text.replace("_retries: number", "_retries: string") });
time(CHECK, 1);
write({ [last]: text });
time(TSC);

// By default tsc also checks the declarations of the DOM and of Node. Many projects turn that off.
const rows = [true, false].map((skipLibCheck) => {
  say(`timing both commands ${RUNS} times in turns, with skipLibCheck ${skipLibCheck}`);
  write({ "tsconfig.json": configWith(skipLibCheck) });
  const runs = Array.from({ length: RUNS }, () => ({ tsc: time(TSC), check: time(CHECK) }));
  const tsc = runs.map((run) => run.tsc);
  const check = runs.map((run) => run.check);
  const ratios = runs.map((run) => run.check / run.tsc);
  return `| \`${skipLibCheck}\` | ${cell(tsc, " s")} | ${cell(check, " s")} | ${cell(ratios, "x")} |`;
});

console.log(`| \`skipLibCheck\` | \`tsc --noEmit\` | \`reactor-di check\` | Ratio (target: at most 3) |
| --- | ---: | ---: | ---: |
${rows.join("\n")}

${COMPONENTS.toLocaleString("en")} components, each in a file. The median of ${RUNS} runs, then the least and the greatest.
Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}.`);
