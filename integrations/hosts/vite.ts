import type { Output } from "./compilers/compiler.js";
import { assertCompilable } from "./detect/index.js";
import { candidatePattern } from "./detect/patterns.js";
import { isComponent, isScript } from "./files.js";
import { type Options, readOptions } from "./options.js";
import { createRewrite } from "./rewrite.js";

// This is written out so that our declarations need neither Vite, Rollup nor Rolldown.
interface Plugin {
  name: string;
  enforce: "pre";
  config(): object;
  transform: {
    order: "pre";
    filter: { code: RegExp };
    handler(code: string, id: string, about?: { moduleType?: string }): Output | undefined;
  };
  moduleParsed(info: { readonly id: string; readonly code: string | null }): void;
}

/** Vue and Svelte request the script and the styles as separate modules, after we have compiled the whole file. */
const PART_OF_COMPONENT = /\.(?:vue|svelte)\?(?:.*&)?(?:vue|svelte|raw)\b/;

/** The dependency scanner extracts the scripts of a page or component itself, and passes their language separately. */
const SCANNED_SCRIPT = /^virtual-module:(.*\.(?:vue|svelte|html))\?id=\d+$/s;

/** A script that was cut out of a page, as in `index.html?html-proxy&index=0.js` or `a.astro?astro&lang.ts`. */
const INLINE_SCRIPT = /(?:[?&]html-proxy&.*|[?&]lang)(\.[jt]sx?)$/s;

/**
 * The plugin for Vite, Vitest, Rollup, Rolldown and tsdown. It also compiles the scripts in Vue, Svelte and
 * HTML files.
 *
 * @example
 * ```js
 * // vite.config.js
 * import reactorDi from "reactor-di/vite";
 *
 * export default { plugins: [reactorDi()] };
 * ```
 * @throws `INVALID_OPTION` if an option is unknown or has a wrong value. The build fails with `NO_COMPILER` if
 *   neither `@swc/core` nor `@babel/core` is usable, and with `NOT_COMPILED` at a decorator that would be left
 *   in the output.
 */
export default function reactorDi(options: Options = {}): Plugin {
  const checked = readOptions(options, "reactor-di/vite");
  const rewrite = createRewrite(checked);
  const plugin = (): Plugin => ({
    name: "reactor-di",
    enforce: "pre",
    config: () => ({
      // The dependency scanner runs no Vite plugin. If it misses an import, the dev server reloads the page later.
      optimizeDeps: { rolldownOptions: { plugins: [plugin()] } },
      // The production build of a Web Worker has its own list of plugins too.
      worker: { plugins: () => [plugin()] },
    }),
    transform: {
      order: "pre",
      // Tools that know no filters call the handler for every file.
      filter: { code: candidatePattern(checked) },
      handler(code, id, about) {
        if (PART_OF_COMPONENT.test(id)) return undefined;
        return rewrite({ code, filename: filenameOf(id, about?.moduleType) });
      },
    },
    // Another plugin may have made JavaScript of a kind of file that we cannot read.
    moduleParsed(info) {
      const filename = filenameOf(info.id);
      if (!isScript(filename) && !isComponent(filename))
        assertCompilable({ code: info.code ?? "", filename }, checked);
    },
  });
  return plugin();
}

/** A name for a module whose extension tells the syntax of its code. */
function filenameOf(id: string, moduleType = "ts"): string {
  const scanned = SCANNED_SCRIPT.exec(id)?.[1];
  if (scanned) return `${scanned}.${moduleType}`;
  const path = id.replace(/\?.*/s, "");
  return isScript(path) ? path : path + (INLINE_SCRIPT.exec(id)?.[1] ?? "");
}
