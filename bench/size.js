import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT } from "../scripts/shell.js";
import { number, printTable } from "./report.js";
import { report } from "./targets.js";
import { bundle, compile, writeProject } from "./workspace.js";

/**
 * The size of a browser bundle, minified and then also gzipped.
 * @param {string} code
 * @param {string[]} [external]
 * @returns {[number, number]}
 */
function sizeOf(code, external = []) {
  const text = bundle(writeProject("size", { "main.js": code }), external);
  return [text.length, gzipSync(text, { level: 9 }).length];
}

/**
 * @param {readonly number[]} larger
 * @param {readonly number[]} smaller
 * @param {number} count
 */
const difference = (larger, smaller, count) =>
  larger.map((size, index) => (size - (smaller[index] ?? 0)) / count);

/** @type {Record<string, (members: string) => string>} */
const HOLDERS = {
  provider: (members) =>
    `import type { Part } from "./part.js"; @module("not_thread_safe") export class A { ${members} }`,
  "injected field": (members) => `@component export class A { ${members} }`,
  "forwarded field": (members) => `@lawOfDemeter("config") export class A { config = {}; ${members} }`,
};

/** The lines of the runtime's source, with comments and blank lines, but without threads, old formats and tests. */
function runtimeLines() {
  const folder = join(ROOT, "runtime");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter(
      (file) => file.endsWith(".ts") && !["threads", "formats", "test"].includes(file.split(sep)[0] ?? ""),
    )
    .reduce((sum, file) => sum + readFileSync(join(folder, file), "utf8").split("\n").length - 1, 0);
}

export function benchSize() {
  // These are whole bundles, so they include the few hundred bytes of the quick start's own classes.
  const quickStart = compile(readFileSync(join(ROOT, "examples/quick-start/main.ts"), "utf8"));
  const alone = sizeOf(quickStart);
  const creating = sizeOf(`${quickStart}\nexport { create } from "reactor-di";`);
  report("quickStart", [alone[1] / 1000]);
  report("create", [creating[1] / 1000]);
  report("lines", [runtimeLines()]);
  /** @type {[string, number[]][]} */
  const libraries = [
    ["reactor-di, the quick start", alone],
    ["reactor-di, the same with `create`", creating],
    ["reactor-di, the same with every function", sizeOf(`${quickStart}\nexport * from "reactor-di";`)],
    ...["typed-inject", "@inferdi/inferdi", "awilix", "tsyringe", "inversify"].map(
      (name) => /** @type {[string, number[]]} */ ([name, sizeOf(`export * from "${name}";`)]),
    ),
  ];
  const fields = Object.entries(HOLDERS).map(([name, holder]) => {
    const [larger = [], smaller = []] = [40, 20].map((count) => {
      const members = Array.from({ length: count }, (_, index) => `declare _member${index}: Part;`).join(" ");
      return sizeOf(
        compile(`import { component, lawOfDemeter, module } from "reactor-di"; ${holder(members)}`),
        ["reactor-di", "./part.js"],
      );
    });
    return [`generated code for each ${name}`, ...difference(larger, smaller, 20).map(number)];
  });
  printTable("Size in a browser bundle, bytes", [
    ["", "minified", "and gzipped"],
    ...libraries.map(([name, sizes]) => [name, ...sizes.map(number)]),
    ...fields,
  ]);
}
