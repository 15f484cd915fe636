import { parse } from "../source/parse.js";
import { modelOf, readSource } from "../source/read.js";
import type { Source } from "../source/source.js";
import type { Files } from "./files.js";

/** Why a file could not be parsed. */
export interface ParseProblem {
  readonly reason: string;
  readonly remedy: string;
}

const TOO_DEEP: ParseProblem = {
  reason: "Its code is nested too deeply",
  remedy: "Split its longest expression or chain into several statements",
};

export interface Reading {
  readonly text: string;
  /** If the text cannot be parsed, this is the last version that could be, if there was one. */
  readonly source: Source | undefined;
  readonly problem: ParseProblem | undefined;
}

/** Parses the user's own files, and caches each until its text changes. */
export class Sources {
  readonly #files: Files;
  readonly #readings = new Map<string, Reading>();
  readonly #variants = new WeakMap<Source, { key: string; source: Source }>();

  constructor(files: Files) {
    this.#files = files;
  }

  has(path: string): boolean {
    return this.#readings.has(path);
  }

  /** Returns `undefined` if there is no such file. */
  read(path: string): Reading | undefined {
    const text = this.#files.read(path);
    const last = this.#readings.get(path);
    if (text === undefined) return void this.#readings.delete(path);
    if (last?.text === text) return last;
    let reading: Reading;
    try {
      reading = { text, source: readSource(path, "own", text, parse(path, text)), problem: undefined };
    } catch (error) {
      const problem =
        error instanceof RangeError
          ? TOO_DEEP
          : { reason: (error as Error).message, remedy: "Correct its syntax" };
      reading = { text, source: last?.source, problem };
    }
    this.#readings.set(path, reading);
    return reading;
  }

  /** The file as the plugin would analyze it with the option `importSources`. */
  withImportSources(source: Source, importSources: readonly string[]): Source {
    if (importSources.length === 0) return source;
    const key = JSON.stringify(importSources);
    if (this.#variants.get(source)?.key !== key) {
      const model = modelOf(source.path, source.program, importSources);
      this.#variants.set(source, { key, source: { ...source, model } });
    }
    return this.#variants.get(source)!.source;
  }
}
