import { readFileSync, type Stats, statSync } from "node:fs";
import { decode, withoutBom } from "../encoding.js";
import { remember } from "../maps.js";

/** Text that an editor has not saved, by absolute path. */
export type Unsaved = ReadonlyMap<string, string>;

interface Entry {
  readonly stamp: string;
  readonly text: string | undefined;
}

/** Caches every file that the checker reads, and detects which of them have changed. */
export class Files {
  readonly #saved = new Map<string, Entry>();
  #unsaved: Unsaved = new Map();

  read(path: string): string | undefined {
    return this.#unsaved.get(path) ?? this.#entryOf(path).text;
  }

  /** Replaces all unsaved text. Returns the files whose text has changed. */
  edit(unsaved: Unsaved): string[] {
    const paths = [...new Set([...this.#unsaved.keys(), ...unsaved.keys()])];
    const before = paths.map((path) => this.read(path));
    this.#unsaved = new Map([...unsaved].map(([path, text]) => [path, withoutBom(text)]));
    return paths.filter((path, index) => this.read(path) !== before[index]);
  }

  /** Checks the disk for changes. Returns the files whose text has changed. */
  poll(): string[] {
    const changed: string[] = [];
    for (const [path, { stamp, text }] of this.#saved) {
      if (stampOf(path) === stamp) continue;
      const entry = load(path);
      this.#saved.set(path, entry);
      if (entry.text !== text && !this.#unsaved.has(path)) changed.push(path);
    }
    return changed;
  }

  #entryOf(path: string): Entry {
    return remember(this.#saved, path, () => load(path));
  }
}

function load(path: string): Entry {
  // The stamp is taken first, so that a write during the read shows as a change later.
  const stamp = stampOf(path);
  try {
    return { stamp, text: decode(readFileSync(path)).text };
  } catch {
    return { stamp, text: undefined };
  }
}

function stampOf(path: string): string {
  let stats: Stats | undefined;
  try {
    stats = statSync(path, { throwIfNoEntry: false });
  } catch {
    // A parent folder is missing or unreadable, which counts as a missing file.
  }
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}
