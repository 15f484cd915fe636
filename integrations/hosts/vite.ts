import type { Output } from "./compilers/compiler.js";
import { mentionPattern, type Options, readOptions } from "./options.js";
import { createTransform } from "./transform.js";

// Spelled out, so that the declarations need neither Vite, Rollup nor Rolldown.
interface Plugin {
  name: string;
  enforce: "pre";
  config(): object;
  transform: {
    order: "pre";
    filter: { code: RegExp };
    handler(code: string, id: string): Output | undefined;
  };
}

/** The plugin for Vite, Vitest, Rollup and Rolldown. */
export default function reactorDi(options: Options = {}): Plugin {
  const checked = readOptions(options, "reactor-di/vite");
  const transform = createTransform(checked);
  const plugin = (): Plugin => ({
    name: "reactor-di",
    enforce: "pre",
    config: () => ({
      // The dependency scanner runs no Vite plugin. An import that it misses reloads the page later.
      optimizeDeps: { rolldownOptions: { plugins: [plugin()] } },
      // Nor does the production build of a Web Worker.
      worker: { plugins: () => [plugin()] },
    }),
    transform: {
      order: "pre",
      // Spares the call. Hosts that know no filters make it anyway.
      filter: { code: mentionPattern(checked) },
      handler: (code, id) => transform({ code, filename: id.replace(/\?.*/s, "") }),
    },
  });
  return plugin();
}
