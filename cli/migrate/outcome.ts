import type { Leftover } from "./leftovers.js";
import type { Problem } from "./model.js";

/** What the migration from one library did, apart from its edits. */
export interface Outcome {
  /** The number of providers that became members of modules. */
  readonly moved: number;
  readonly leftovers: readonly Leftover[];
  /** Whole sentences on what behaves otherwise from now on. */
  readonly notes: readonly string[];
}

export function nothingMoves(problems: readonly Problem[], subject: string): Outcome {
  return { moved: 0, leftovers: problems.map((problem) => ({ ...problem, subject })), notes: [] };
}
