import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { memoize } from "../node/memoize.js";
import { type Build, DISABLED, type Plugin, rootOf } from "./api.js";

/**
 * The files of one build that a `"browser"` field of package.json maps to `false`. esbuild leaves such a file
 * empty only if no plugin loads it, and it does not tell plugins which files they are.
 */
export class DisabledFiles {
  readonly #build: Build;
  readonly #compileAll: Plugin;
  readonly #listed = new Set<string>();
  #trial: Promise<readonly string[]> | undefined;

  /** @param compileAll Our plugin, without its regard for the field. */
  constructor(build: Build, compileAll: Plugin) {
    this.#build = build;
    this.#compileAll = compileAll;
  }

  /** Reads the field that applies to a folder. It must be read before the imports of that folder's files load. */
  readonly readFieldFor: (folder: string) => Promise<void> = memoize(async (folder) => {
    const field = browserFieldIn(folder);
    if (!field) return dirname(folder) === folder ? undefined : this.readFieldFor(dirname(folder));
    for (const [key, value] of Object.entries(field)) {
      if (value !== false) continue;
      // A key names a file of this package, or another package that this one imports.
      this.#listed.add(resolve(folder, key));
      if (key.startsWith(".")) continue;
      this.#listed.add(
        (await this.#build.resolve(key, { resolveDir: folder, kind: "import-statement" })).path,
      );
    }
  });

  /** Whether esbuild heeds the field depends on how the import is written, so a trial build settles it. */
  async has(path: string): Promise<boolean> {
    if (!this.#listed.has(path)) return false;
    const bundled = await (this.#trial ??= this.#findBundled());
    return !bundled.includes(path);
  }

  async #findBundled(): Promise<string[]> {
    const { esbuild, initialOptions } = this.#build;
    // Other plugins are left out, because running them twice could have side effects.
    const settings = { plugins: [this.#compileAll], write: false, metafile: true, logLevel: "silent" };
    try {
      const { inputs } = (await esbuild!.build({ ...initialOptions, ...settings })).metafile;
      const names = Object.keys(inputs).filter((name) => !(DISABLED + name in inputs));
      return names.map((name) => resolve(rootOf(this.#build), name));
    } catch {
      // The build needs those plugins. Trust the field: `auditBuild` reports a file that was bundled after all.
      return [];
    }
  }
}

function browserFieldIn(folder: string): object | undefined {
  try {
    const text = readFileSync(join(folder, "package.json"), "utf8").replace(/^\uFEFF/, "");
    const { browser } = JSON.parse(text) as { browser?: object | string | null };
    return browser && typeof browser === "object" ? browser : undefined;
  } catch {
    // Most folders have no package.json, and esbuild reports a broken one.
    return undefined;
  }
}
