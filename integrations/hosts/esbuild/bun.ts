import { readIfPresent } from "../files.js";
import type { Options } from "../options.js";
import { createRewrite } from "../rewrite.js";
import { type Build, SCRIPTS } from "./api.js";
import { loaderOf } from "./load.js";

/**
 * Sets the plugin up in Bun, which takes esbuild's form of plugin both to build and to run.
 * @param watch Is called with each file that the plugin compiles or refuses.
 */
export function setUpBun(
  build: Build,
  optionsOf: (path: string) => Options,
  watch?: (path: string) => void,
): void {
  build.onLoad(SCRIPTS, ({ path, with: attributes }) => {
    const code = attributes?.type ? undefined : readIfPresent(path);
    if (code === undefined) return undefined;
    try {
      // Bun reads no source map from a plugin, so the code must stay on its lines.
      const output = createRewrite(optionsOf(path), true)({ code, filename: path });
      if (!output) return undefined;
      watch?.(path);
      return { contents: output.code, loader: path.endsWith(".js") ? "jsx" : loaderOf(path) };
    } catch (error) {
      watch?.(path);
      throw error;
    }
  });
}
