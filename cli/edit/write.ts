import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Failure } from "../failure.js";
import { shownPath } from "../paths.js";
import type { PlannedFile } from "./plan.js";

interface UndoStep {
  readonly path: string;
  run(): void;
}

/**
 * Saves every file, and puts all of them back if one fails. Files are written in place, which keeps their
 * owner, permissions and links.
 */
export function writeAll(files: readonly PlannedFile[]): void {
  const undoSteps: UndoStep[] = [];
  // While it has a listener, a signal waits for this synchronous code instead of ending the process halfway.
  const signals = ["SIGINT", "SIGTERM"] as const;
  const postpone = (): void => {};
  for (const signal of signals) process.on(signal, postpone);
  try {
    for (const file of files) writeOrUndo(file, undoSteps);
  } finally {
    for (const signal of signals) process.off(signal, postpone);
  }
}

function writeOrUndo({ path, saved, bytes }: PlannedFile, undoSteps: UndoStep[]): void {
  try {
    if (saved) {
      // A write that fails may have truncated the file, so this is noted before it.
      undoSteps.push({ path, run: () => readFileSync(path).equals(saved) || writeFileSync(path, saved) });
    } else {
      const folder = mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, "", { flag: "wx" });
      undoSteps.push({ path, run: () => rmSync(folder ?? path, { recursive: true }) });
    }
    writeFileSync(path, bytes);
  } catch (error) {
    const damaged = undo(undoSteps);
    const outcome =
      damaged.length === 0 ? "No file was changed." : `These could not be put back: ${damaged.join(", ")}.`;
    throw new Failure(
      `${shownPath(path)} cannot be written (${(error as Error).message}). Correct that, and run the command again. ${outcome}`,
    );
  }
}

/** Gives the files that could not be put back. */
function undo(steps: readonly UndoStep[]): string[] {
  return steps.toReversed().flatMap(({ path, run }) => {
    try {
      run();
      return [];
    } catch {
      return shownPath(path);
    }
  });
}
