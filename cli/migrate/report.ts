import { diffLines } from "diff";
import type { Change } from "../edit/index.js";
import { remember } from "../maps.js";
import { shownPath } from "../paths.js";
import type { Located } from "./code/file.js";
import type { Leftover } from "./leftovers.js";
import type { Outcome } from "./outcome.js";

/** One run of the command. */
export interface Run {
  /** The library's name, and the package that its decorators come from. */
  readonly library: { readonly name: string; readonly package: string };
  readonly outcome: Outcome;
  readonly changes: readonly Change[];
  readonly wasWritten: boolean;
  /** The number of files that import the old library afterwards. */
  readonly remainingFiles: number;
  readonly isInstalled: boolean;
  readonly hasDisposableTypes: boolean;
}

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** What stays and why, what has changed, and what to do next. */
export function reportOn(run: Run): string {
  const { library, outcome, changes, wasWritten } = run;
  const changedFiles = changes.length;
  const placeOf = placeFinder(wasWritten ? changes : []);
  const describe = ({ at, subject, reason, remedy }: Leftover): string =>
    `${placeOf(at)}: ${subject} stays with ${library.name}, because ${reason}.\n  remedy: ${remedy}\n\n`;
  const leftovers = [...new Set(outcome.leftovers.toSorted(byPlace).map(describe))];
  const stays =
    leftovers.length > 0
      ? ` ${count(leftovers.length, "thing")} ${leftovers.length === 1 ? "stays" : "stay"} with ${library.name}, as listed above.`
      : "";
  if (changedFiles === 0) return `${leftovers.join("")}No file needs to change.${stays}\n`;

  const summary = wasWritten
    ? `Moved ${count(outcome.moved, "provider")} from ${library.name}, and changed ${count(changedFiles, "file")}.`
    : `This would move ${count(outcome.moved, "provider")} from ${library.name}, and change ${count(changedFiles, "file")}.`;
  const notes = outcome.notes.map((note) => `Note: ${note}\n`).join("");
  const steps = stepsAfter(run).map((step, index) => `  ${index + 1}. ${step}\n`);
  return `${leftovers.join("")}${summary}${stays}\n${notes}\nNext:\n${steps.join("")}`;
}

function stepsAfter({ library, wasWritten, remainingFiles, isInstalled, hasDisposableTypes }: Run): string[] {
  return [
    !wasWritten && "Run the command again with --write to apply these changes.",
    !isInstalled && "Install reactor-di as a dependency of the project.",
    "Add the Babel or SWC plugin of reactor-di to the build and to the test runner, because tsc and ts-node cannot run it. node_modules/reactor-di/docs/setup.md has the set-up for each tool.",
    !hasDisposableTypes && 'Add "esnext.disposable" to "lib" in tsconfig.json.',
    remainingFiles > 0
      ? `Keep ${library.package}, and the build's settings for legacy decorators and their metadata: ${count(remainingFiles, "file")} still ${remainingFiles === 1 ? "imports" : "import"} it.`
      : `Remove ${library.package}, which no file imports any more. Remove reflect-metadata and emitDecoratorMetadata too, unless another library needs them.`,
    'Run tsc, and then "npx reactor-di check".',
  ].filter((step) => step !== false);
}

/** Gives `file:line` for a node, in the file as it is on the disk once some changes are saved. */
function placeFinder(saved: readonly Change[]): (at: Located) => string {
  const changes = new Map(saved.map((change) => [change.path, change]));
  const lines = new Map<Change, number[]>();
  return ({ file: { source }, node }) => {
    const change = changes.get(source.path);
    const { line } = node.loc!.start;
    return `${shownPath(source.path)}:${(change && remember(lines, change, () => newLinesOf(change))[line - 1]) ?? line}`;
  };
}

/** For each line of the old text, its number in the new one. A line that was replaced counts as its replacement. */
function newLinesOf({ before = "", after }: Change): number[] {
  let next = 1;
  return diffLines(before, after, { stripTrailingCr: true }).flatMap(({ added, removed, count: length }) => {
    const first = next;
    if (!removed) next += length;
    return added ? [] : Array.from({ length }, (_, index) => (removed ? first : first + index));
  });
}

const byPlace = ({ at: a }: Leftover, { at: b }: Leftover): number =>
  a.file.source.path.localeCompare(b.file.source.path, "en") || a.node.start! - b.node.start!;
