import { readFileSync } from "node:fs";
import { join } from "node:path";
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
 * @param {number} [count]
 */
const difference = (larger, smaller, count = 1) =>
  larger.map((size, index) => (size - (smaller[index] ?? 0)) / count);

/** @type {Record<string, (members: string) => string>} */
const HOLDERS = {
  provider: (members) =>
    `import type { Part } from "./part.js"; @module("not_thread_safe") export class A { ${members} }`,
  "injected field": (members) => `@component export class A { ${members} }`,
  "forwarded field": (members) => `@lawOfDemeter("config") export class A { config = {}; ${members} }`,
};

export function benchSize() {
  const quickStart = compile(readFileSync(join(ROOT, "examples/quick-start/main.ts"), "utf8"));
  /** @param {string} code */
  const runtimeOf = (code) => difference(sizeOf(code), sizeOf(code, ["reactor-di"]));
  const alone = runtimeOf(quickStart);
  const disposing = runtimeOf(`${quickStart}\nexport { create, dispose } from "reactor-di";`);
  report("the quick start's runtime, bytes gzipped", alone.slice(1), "at most", 2048, "bytes");
  report("the same with `create` and disposal", disposing.slice(1), "at most", 5120, "bytes");
  /** @type {[string, number[]][]} */
  const libraries = [
    ["reactor-di, the quick start's runtime", alone],
    ["reactor-di, with `create` and disposal", disposing],
    [
      "reactor-di, everything but threads",
      sizeOf('export * from "reactor-di"; export * as di from "reactor-di/compiled";'),
    ],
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
