import { readFileSync, writeFileSync } from "node:fs";
import swc from "@swc/core";
import esbuild from "esbuild";
import * as terser from "terser";
import * as vite from "vite";

// Minifies dist/main.js with each minifier, to dist/<minifier>.js.

const code = readFileSync("dist/main.js", "utf8");
const results = {
  esbuild: await esbuild.transform(code, { minify: true, format: "esm" }),
  oxc: await vite.minify("main.js", code, { module: true }),
  swc: await swc.minify(code, { module: true, compress: { passes: 3 }, mangle: true }),
  terser: await terser.minify(code, { module: true, compress: { passes: 3 } }),
};
for (const [name, result] of Object.entries(results)) writeFileSync(`dist/${name}.js`, result.code);
