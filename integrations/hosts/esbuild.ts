import type { Build, Plugin } from "./esbuild/api.js";
import { setUpBun } from "./esbuild/bun.js";
import { setUpEsbuild } from "./esbuild/plugin.js";
import { type Options, readOptions } from "./options.js";

/** The plugin for esbuild, tsup and `Bun.build`. */
export default function reactorDi(options: Options = {}): Plugin {
  const checked = readOptions(options, "reactor-di/esbuild");
  return {
    name: "reactor-di",
    setup: (build: Build) =>
      build.esbuild?.version === undefined ? setUpBun(build, () => checked) : setUpEsbuild(build, checked),
  };
}
