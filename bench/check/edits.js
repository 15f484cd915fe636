// Edits one file after another in a session, as a linter in an editor does. Prints what that took, as JSON.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fail, ROOT } from "../../scripts/shell.js";
import { generateProject } from "./project.js";

const [components, edits] = process.argv.slice(2).map(Number);
const { Session } = await import(pathToFileURL(join(ROOT, "dist/esm/cli/session.js")).href);

/** The megabytes of this process and of TypeScript's. `live` leaves out the room that V8 keeps for garbage. */
function memory() {
  globalThis.gc?.();
  const rows = execFileSync("ps", ["-A", "-o", "ppid=,rss=,comm="], { encoding: "utf8" }).trim().split("\n");
  const children = rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([parent, , command]) => Number(parent) === process.pid && command !== "ps");
  const native = children.reduce((sum, [, kilobytes]) => sum + Number(kilobytes) / 1024, 0);
  const { heapUsed, external, rss } = process.memoryUsage();
  return { live: native + (heapUsed + external) / 2 ** 20, resident: native + rss / 2 ** 20 };
}

const paths = Object.keys(generateProject(Number(components)))
  .filter((name) => name.includes("/service"))
  .map((name) => join(process.cwd(), name));
const session = new Session(join(process.cwd(), "tsconfig.json"));
session.report();

const times = [];
let early;
let path = "";
for (let count = 1; count <= Number(edits); count++) {
  // A typo, and then its repair in the same file.
  const isSlip = count % 2 === 1;
  if (isSlip) path = paths[(count * 37) % paths.length] ?? "";
  const saved = readFileSync(path, "utf8");
  const text = `${isSlip ? saved.replace("private logger", "private loger") : saved}// ${count}\n`;
  const start = performance.now();
  session.edit(new Map([[path, text]]));
  session.poll();
  const { findings } = session.report();
  times.push(performance.now() - start);
  if (findings.length !== Number(isSlip)) fail(`Edit ${count} gave ${findings.length} findings.`);
  if (count === 10) early = memory();
}
console.log(JSON.stringify({ times, early, late: memory() }));
session.close();
