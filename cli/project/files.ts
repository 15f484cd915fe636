import { readFileSync, type Stats, statSync } from "node:fs";
import { remember } from "../maps.js";

/** Text that an editor has not saved, by absolute path. */
export type Unsaved = ReadonlyMap<string, string>;

interface Entry {
  readonly stamp: string;
  readonly text: string | undefined;
}

/** Every file that a verdict rests on. Each is read once, and again only when it has changed. */
export class Files {
  readonly #saved = new Map<string, Entry>();
  #unsaved: Unsaved = new Map();

  read(path: string): string | undefined {
    return this.#unsaved.get(path) ?? this.#entryOf(path).text;
  }

  /** Replaces all unsaved text. Gives the files that now read differently. */
  edit(unsaved: Unsaved): string[] {
    const paths = [...new Set([...this.#unsaved.keys(), ...unsaved.keys()])];
    const before = paths.map((path) => this.read(path));
    this.#unsaved = new Map([...unsaved].map(([path, text]) => [path, withoutMark(text)]));
    return paths.filter((path, index) => this.read(path) !== before[index]);
  }

  /** Looks at the disk. Gives the files that now read differently. */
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

// The offsets of TypeScript and of the linters leave a byte-order mark out.
const withoutMark = (text: string): string => (text.startsWith("\uFEFF") ? text.slice(1) : text);

function load(path: string): Entry {
  // First, so that a write in between shows as a change.
  const stamp = stampOf(path);
  try {
    const text = readFileSync(path, "utf8");
    return {
      stamp,
      text: text.startsWith("\uFFFD\uFFFD") ? fromUtf16(readFileSync(path)) : withoutMark(text),
    };
  } catch {
    return { stamp, text: undefined };
  }
}

/** TypeScript takes such files too, and some Windows tools write them. */
function fromUtf16(bytes: Buffer): string {
  return (bytes[0] === 0xfe ? bytes.swap16() : bytes).toString("utf16le", 2);
}

function stampOf(path: string): string {
  let stats: Stats | undefined;
  try {
    stats = statSync(path, { throwIfNoEntry: false });
  } catch {
    // A folder on the way is gone, or closed to us.
  }
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}
