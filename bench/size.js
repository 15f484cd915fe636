import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ROOT } from "../scripts/shell.js";
import { judged, number, printTable } from "./report.js";
import { compile, writeProject } from "./workspace.js";

/**
 * The size of a browser bundle, minified and then also gzipped.
 * @param {string} code
 * @param {string[]} [external]
 * @returns {[number, number]}
 */
function sizeOf(code, external = []) {
  const folder = writeProject("size", { "main.js": code });
  const options = {
    entryPoints: [join(folder, "main.js")],
    bundle: true,
    minify: true,
    write: false,
    external,
  };
  const bundle = buildSync({ ...options, format: "esm", platform: "browser" }).outputFiles?.[0]?.text ?? "";
  return [bundle.length, gzipSync(bundle, { level: 9 }).length];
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
  const runtime = difference(sizeOf(quickStart), sizeOf(quickStart, ["reactor-di"]));
  /** @type {[string, number[]][]} */
  const libraries = [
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
  const [minified = 0, gzipped = 0] = runtime;
  printTable("Size in a browser bundle, bytes", [
    ["", "minified", "and gzipped"],
    [
      "reactor-di, the quick start's runtime (target 2,048 gzipped)",
      number(minified),
      judged(number(gzipped), gzipped <= 2048),
    ],
    ...libraries.map(([name, sizes]) => [name, ...sizes.map(number)]),
    ...fields,
  ]);
}
