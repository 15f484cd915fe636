/** The candidate that is most like `name`, if any is close enough to be a misspelling. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let limit = Math.ceil(name.length / 3) + 1;
  for (const candidate of candidates) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < Math.min(limit, name.length) && candidate !== name) [best, limit] = [candidate, edits];
  }
  return best;
}

/** Levenshtein distance, a row at a time. */
function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (const letter of from) {
    let left = Infinity;
    row = row.map((above, column, previous) => {
      const diagonal = (previous[column - 1] ?? Infinity) + (letter === to[column - 1] ? 0 : 1);
      return (left = Math.min(above + 1, left + 1, diagonal));
    });
  }
  return row[to.length]!;
}
