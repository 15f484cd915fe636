import { type Plugin, pluginFor } from "./on-load.js";
import { type Options, readOptions } from "./options.js";

/** The plugin for esbuild, tsup and `Bun.build`. */
export default function reactorDi(options: Options = {}): Plugin {
  const checked = readOptions(options, "reactor-di/esbuild");
  return pluginFor(() => checked);
}
