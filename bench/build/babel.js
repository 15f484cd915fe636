import { join } from "node:path";
import babel from "@babel/core";
import { ROOT } from "../../scripts/shell.js";

/**
 * Babel with `@babel/preset-typescript`, which can read decorators with or without the plugin.
 * @param {boolean} hasPlugin
 * @returns {(code: string) => unknown}
 */
export function babelWith(hasPlugin) {
  /** @type {babel.TransformOptions} */
  const options = {
    configFile: false,
    babelrc: false,
    compact: false,
    filename: "file.ts",
    presets: [["@babel/preset-typescript", { allowDeclareFields: true }]],
    parserOpts: { plugins: ["decorators"] },
    plugins: hasPlugin ? [join(ROOT, "dist/cjs/babel-plugin/src/index.js")] : [],
  };
  return (code) => babel.transformSync(code, options);
}
