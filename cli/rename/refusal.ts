import { Failure } from "../failure.js";
import { shownSite, type Site } from "../source/site.js";

/** One reason why a rename is not safe. */
export interface Problem {
  readonly place: Site | string;
  readonly text: string;
}

const MAX_LISTED = 20;

/** Fails with a list of the problems, if there are any. */
export function refuseIfAny(problems: readonly Problem[], summary: string, remedy: string): void {
  const lines = [
    ...new Set(
      problems.map(({ place, text }) => `  ${typeof place === "string" ? place : shownSite(place)}: ${text}`),
    ),
  ];
  if (lines.length === 0) return;
  const rest = lines.length > MAX_LISTED ? [`  and ${lines.length - MAX_LISTED} more`] : [];
  throw new Failure(
    [`Nothing was renamed, because ${summary}:`, ...lines.slice(0, MAX_LISTED), ...rest, remedy].join("\n"),
  );
}
