import type { Output } from "./compilers/compiler.js";
import { mentionPattern, type Options, readOptions } from "./options.js";
import { createRewrite } from "./rewrite.js";

// Spelled out, so that the declarations need neither Vite, Rollup nor Rolldown.
interface Plugin {
  name: string;
  enforce: "pre";
  config(): object;
  transform: {
    order: "pre";
    filter: { code: RegExp };
    handler(code: string, id: string, about?: { moduleType?: string }): Output | undefined;
  };
}

/** Vue and Svelte ask for the script and the styles apart, after the whole file has been through here. */
const PART_OF_COMPONENT = /\.(?:vue|svelte)\?(?:.*&)?(?:vue|svelte|raw)\b/;

/** The dependency scanner cuts the scripts out of a component by itself, and gives their language apart. */
const SCANNED_SCRIPT = /^virtual-module:(.*\.(?:vue|svelte))\?id=\d+$/s;

/** The plugin for Vite, Vitest, Rollup, Rolldown and tsdown. */
export default function reactorDi(options: Options = {}): Plugin {
  const checked = readOptions(options, "reactor-di/vite");
  const rewrite = createRewrite(checked);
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
      handler(code, id, about) {
        if (PART_OF_COMPONENT.test(id)) return undefined;
        const scanned = SCANNED_SCRIPT.exec(id)?.[1];
        const filename = scanned ? `${scanned}.${about?.moduleType ?? "ts"}` : id.replace(/\?.*/s, "");
        return rewrite({ code, filename });
      },
    },
  });
  return plugin();
}
