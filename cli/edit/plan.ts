import { readFileSync } from "node:fs";
import { diffLines } from "diff";
import { decode, encode, type Encoding, NEW_FILE_ENCODING } from "../encoding.js";
import { Failure } from "../failure.js";
import { shownPath } from "../paths.js";

/** The new text of one file. Neither text has a byte-order mark, just as `Source.text` has none. */
export interface Change {
  /** An absolute path. */
  readonly path: string;
  /** The text that the change was made from, or `undefined` for a file that is to be created. */
  readonly before: string | undefined;
  /** Lines that were added may end in "\n", whichever line ending the file has. */
  readonly after: string;
}

/** A change that was checked against the disk, with the bytes to write. */
export interface PlannedFile extends Change {
  readonly encoding: Encoding;
  /** What is on the disk now. */
  readonly saved: Buffer | undefined;
  readonly bytes: Buffer;
}

/** The changes that alter something, in the order of their paths. Fails if one of them would lose data. */
export function planChanges(changes: readonly Change[]): PlannedFile[] {
  return changes
    .filter(({ before, after }) => before !== after)
    .map(planChange)
    .filter(({ before, after }) => before !== after)
    .toSorted((a, b) => a.path.localeCompare(b.path, "en"));
}

function planChange({ path, before, after: wanted }: Change): PlannedFile {
  const refuse = (problem: string): never => {
    throw new Failure(`${shownPath(path)} ${problem} Nothing was written.`);
  };
  let saved: Buffer | undefined;
  try {
    saved = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT") refuse(`cannot be read (${message}). Correct that, and run the command again.`);
  }
  const { text, encoding } = saved ? decode(saved) : { text: undefined, encoding: NEW_FILE_ENCODING };
  if (saved && before === undefined) refuse("exists already. Move it away, and run the command again.");
  if (text !== before) refuse("has changed since it was read. Run the command again.");
  if (saved && !encode(text!, encoding).equals(saved))
    refuse("is not valid UTF-8 or UTF-16, so an edit would damage it. Save it as UTF-8.");
  const after = before === undefined ? wanted : withLineEndingsOf(before, wanted);
  return { path, before, after, encoding, saved, bytes: encode(after, encoding) };
}

/** Gives each added or edited line the file's usual line ending, and leaves the other lines as they are. */
function withLineEndingsOf(before: string, after: string): string {
  const crlfCount = before.split("\r\n").length - 1;
  const lfCount = before.split("\n").length - 1 - crlfCount;
  const normalize = (text: string): string => text.replace(/\r?\n/g, crlfCount > lfCount ? "\r\n" : "\n");
  if (crlfCount === 0 || lfCount === 0) return normalize(after);
  return diffLines(before, after)
    .map(({ added, removed, value }) => (added ? normalize(value) : removed ? "" : value))
    .join("");
}
