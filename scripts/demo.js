import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import babel from "@babel/core";
import swc from "@swc/core";
import { ROOT } from "./shell.js";
import { CACHE } from "./toolchain.js";

const filename = join(ROOT, "examples/quick-start/main.ts");
const source = readFileSync(filename, "utf8");

/** @type {Record<string, string>} */
const outputs = {
  Babel:
    babel.transformSync(source, {
      filename,
      presets: ["@babel/preset-typescript"],
      plugins: [join(ROOT, "dist/cjs/babel-plugin/src/index.js")],
    })?.code ?? "",
  SWC: swc.transformSync(source, {
    filename,
    jsc: {
      parser: { syntax: "typescript", decorators: true },
      target: "es2022",
      experimental: {
        runPluginFirst: true,
        plugins: [[join(ROOT, "swc-plugin/plugin.wasm"), {}]],
        cacheRoot: join(CACHE, "swc"),
      },
    },
  }).code,
};

/**
 * @param {string} title
 * @param {string} text
 */
function show(title, text) {
  console.log(`\n=== ${title} ===\n\n${text.trim()}`);
}

show("examples/quick-start/main.ts", source);
for (const [name, code] of Object.entries(outputs)) show(`Compiled with the ${name} plugin`, code);

// Inside the checkout, the package can import itself by name.
mkdirSync(join(ROOT, ".scratch"), { recursive: true });
for (const [name, code] of Object.entries(outputs)) {
  const file = join(ROOT, ".scratch", `quick-start.${name.toLowerCase()}.js`);
  writeFileSync(file, code);
  show(`Running the ${name} result`, execFileSync(process.execPath, [file], { encoding: "utf8" }));
}

console.log("\nNext, docs/tutorial.md builds a tested server from an empty folder.");
