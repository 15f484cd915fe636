import { writeFileSync } from "node:fs";
import { transformFileSync } from "@swc/core";

const { code } = transformFileSync("src/index.ts", {
  minify: true,
  jsc: {
    target: "es2022",
    parser: { syntax: "typescript", decorators: true },
    minify: { compress: true, mangle: true },
    experimental: { runPluginFirst: true, plugins: [["reactor-di/swc-plugin", {}]] },
  },
});
writeFileSync("dist/index.js", code);
