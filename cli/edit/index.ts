import { shownPath } from "../paths.js";
import { diffOf } from "./diff.js";
import { type Change, planChanges } from "./plan.js";
import { writeAll } from "./write.js";

export type { Change };

/**
 * Gives a unified diff of some changes or, if `shouldWrite` is set, saves them and gives the list of files.
 * Either all files are saved or none is. Each keeps its encoding, byte-order mark, line endings and permissions.
 * Gives an empty string if no file would change.
 */
export function applyChanges(changes: readonly Change[], shouldWrite: boolean): string {
  const files = planChanges(changes);
  if (!shouldWrite) return files.map(diffOf).join("");
  writeAll(files);
  return files.map(({ path, saved }) => `${saved ? "Changed" : "Created"} ${shownPath(path)}\n`).join("");
}
