// Times `reactor-di check` beside `tsc --noEmit` on a generated project, and then a session under edits.
// Last, it times `check` on projects of growing size in which every class has mistakes.
// Run it after `npm run build`.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fail, ROOT, say } from "../../scripts/shell.js";
import { generateMistakes, MISTAKES } from "./mistakes.js";
import { generateProject } from "./project.js";

const COMPONENTS = 1000;
const RUNS = 5;
const SIZES = [100, 300, 1000, 3000];
const EDITS = Number(process.env.EDITS ?? 300);
if (!(EDITS >= 10)) fail("Give EDITS a number of 10 or more.");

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
function cell(values, unit, digits = 2) {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(digits));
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

say(`timing both commands ${RUNS} times in turns`);
const runs = Array.from({ length: RUNS }, () => ({ tsc: time(TSC), check: time(CHECK) }));
const tsc = runs.map((run) => run.tsc);
const check = runs.map((run) => run.check);
const ratios = runs.map((run) => run.check / run.tsc);

say(`making ${EDITS} edits`);
const args = ["--expose-gc", join(ROOT, "bench/check/edits.js"), `${COMPONENTS}`, `${EDITS}`];
/** @typedef {Record<"live" | "resident", number>} Memory */
/** @type {{ times: number[], early: Memory, late: Memory }} */
const { times, early, late } = JSON.parse(
  execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" }),
);
/** @param {keyof Memory} kind */
const growthOf = (kind) =>
  `${(late[kind] / early[kind]).toFixed(2)}x (${early[kind].toFixed(0)} to ${late[kind].toFixed(0)} MB)`;

const PRINT_CPU_TIME = `process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  console.error(String((user + system) / 1e6));
});`;

/**
 * The seconds of processor time that `check` takes to report a kind of mistake in every class.
 * @param {string} kind
 * @param {number} classes
 */
function timeMistakes(kind, classes) {
  const cwd = join(folder, "mistakes");
  rmSync(cwd, { recursive: true, force: true });
  const sources = { ...generateMistakes(kind, classes), "tsconfig.json": files["tsconfig.json"] ?? "" };
  write(Object.fromEntries(Object.entries(sources).map(([name, source]) => [`mistakes/${name}`, source])));
  const command = ["--import", `data:text/javascript,${encodeURIComponent(PRINT_CPU_TIME)}`, ...CHECK];
  const { stdout, stderr } = spawnSync(process.execPath, command, {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const { code, count = 1 } = MISTAKES[kind] ?? {};
  const found = stdout.split(`: error ${code}: `).length - 1;
  if (found < count * classes)
    fail(`With ${kind} in ${classes} classes, check found ${found} errors.\n${stderr}`);
  return Number(stderr);
}

const growth = Object.keys(MISTAKES).map((kind) => {
  say(`timing check with ${kind} in every class`);
  const seconds = SIZES.map((size) => timeMistakes(kind, size));
  const [before = 0, after = 0] = seconds.slice(-2);
  return `| ${kind} | ${seconds.map((each) => `${each.toFixed(1)} s`).join(" | ")} | ${(after / before).toFixed(1)}x |`;
});

console.log(`| Measure | Result | Target |
| --- | ---: | ---: |
| \`tsc --noEmit\`, with \`skipLibCheck\` | ${cell(tsc, " s")} | |
| a cold \`check\` | ${cell(check, " s")} | |
| the second against the first | ${cell(ratios, "x")} | at most 2.5x |
| findings after one edit | ${cell(times, " ms", 0)} | at most 100 ms |
| memory in use after ${EDITS.toLocaleString("en")} edits, against after 10 | ${growthOf("live")} | at most 1.5x |
| the same, as resident memory | ${growthOf("resident")} | |

${COMPONENTS.toLocaleString("en")} components, each in a file. Times are the median of ${RUNS} runs or of all edits, then the least and the greatest.
Memory in use is the session's heap after a collection, and all that TypeScript's process has resident.

| \`check\`, where every class has | ${SIZES.map((size) => size.toLocaleString("en")).join(" | ")} classes | Last step (linear: at most 3x) |
| --- |${" ---: |".repeat(SIZES.length + 1)}
${growth.join("\n")}

One module provides all the classes. Each is the processor time of one run, without TypeScript's own process.
Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}.`);
