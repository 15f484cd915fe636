import type { Build, Plugin } from "./esbuild/api.js";
import { setUpBun } from "./esbuild/bun.js";
import { setUpEsbuild } from "./esbuild/plugin.js";
import { type Options, readOptions } from "./options.js";

/**
 * The plugin for esbuild, tsup and `Bun.build`. List it before any other plugin that loads TypeScript.
 *
 * @example
 * ```js
 * import reactorDi from "reactor-di/esbuild";
 *
 * // The argument of esbuild's `build`:
 * export const options = { entryPoints: ["src/main.ts"], outdir: "dist", bundle: true, plugins: [reactorDi()] };
 * ```
 * @throws `INVALID_OPTION` if an option is unknown or has a wrong value. The build fails with `NO_COMPILER` if
 *   neither `@swc/core` nor `@babel/core` is usable, and with `NOT_COMPILED` at a decorator that would be left
 *   in the output.
 */
export default function reactorDi(options: Options = {}): Plugin {
  const checked = readOptions(options, "reactor-di/esbuild");
  return {
    name: "reactor-di",
    setup: (build: Build) =>
      build.esbuild?.version === undefined ? setUpBun(build, () => checked) : setUpEsbuild(build, checked),
  };
}
