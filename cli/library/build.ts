import { readdirSync } from "node:fs";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import { groupBy, uniqueBy } from "../maps.js";
import type { Files } from "../project/files.js";
import { readCompiled } from "./compiled.js";
import { type Description, keyOfDescription } from "./description.js";

/** The compiled code of one library. */
export class Build {
  /** It has code, and all of it that calls our runtime could be read. */
  readonly isReadable: boolean;
  readonly descriptions: readonly Description[];
  readonly #byName: ReadonlyMap<string, readonly Description[]>;
  readonly #plainNames = new Set<string>();

  constructor(paths: readonly string[], files: Files) {
    const descriptions: Description[] = [];
    let hasCode = false;
    let isUnderstood = true;
    for (const path of paths) {
      const text = files.read(path);
      hasCode ||= text !== undefined;
      if (!text?.includes(PACKAGE)) {
        for (const [, name] of text?.matchAll(/\bclass ([\w$]+)/g) ?? []) this.#plainNames.add(name!);
        continue;
      }
      try {
        const found = readCompiled(path, text);
        descriptions.push(...found.descriptions);
        for (const name of found.plainNames) this.#plainNames.add(name);
        // A later version of the plugins may write what this one cannot read.
        isUnderstood &&=
          found.descriptions.length > 0 || !/["']reactor-di\/(runtime|compiled|internal)/.test(text);
      } catch {
        isUnderstood = false;
      }
    }
    this.isReadable = hasCode && isUnderstood;
    this.descriptions = descriptions;
    this.#byName = groupBy(descriptions, ({ name }) => name);
  }

  /** The classes of one name, each once. Those of the file `near` come alone, if it has any. */
  named(name: string, near: string): Description[] {
    const all = this.#byName.get(name) ?? [];
    const own = all.filter(({ file }) => file === near);
    return uniqueBy(own.length > 0 ? own : all, keyOfDescription);
  }

  /** What a provider builds: a described class, a plain one, or none that is known here. */
  builtBy({ file }: Description, builds: string | undefined): Description | "plain" | undefined {
    if (builds === undefined) return undefined;
    const local = this.descriptions.find((each) => each.file === file && each.bindings.includes(builds));
    const [only, ...others] = local ? [local] : this.named(builds, file);
    if (only) return others.length === 0 ? only : undefined;
    return this.#plainNames.has(builds) ? "plain" : undefined;
  }
}

/** The JavaScript files under a folder. */
export function scriptsUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
      return entry.isDirectory() ? scriptsUnder(path) : /\.[cm]?jsx?$/.test(path) ? [path] : [];
    });
  } catch {
    return [];
  }
}

/** The file that a compiler writes beside a declaration file. */
export const scriptBeside = (declarations: string): string =>
  declarations.replace(/\.d\.([cm]?)ts$/, ".$1js");
