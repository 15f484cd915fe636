import { decode } from "@jridgewell/sourcemap-codec";
import type { Output } from "../compilers/compiler.js";
import type { Token } from "../compilers/parse.js";
import { LINE_BREAK } from "./maps.js";

/** The line and the column both count from zero. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The position in the source of each token of the output. Generated and reordered tokens are left out. */
export function originalPositions(
  tokens: readonly Token[],
  source: string,
  { code, map }: Output,
): Map<Token, Position> {
  const sourceLines = source.replace(/^\uFEFF/, "").split(LINE_BREAK);
  const segments = decode(map.mappings).map((line) => new Map(line.map((segment) => [segment[0], segment])));
  const mapped = tokens.flatMap((token): [Token, Position][] => {
    const { start } = token.loc;
    const [, , line, column] = segments[start.line - 1]?.get(start.column) ?? [];
    if (line === undefined || column === undefined || token.start === token.end) return [];
    // Generated tokens have mappings too, but the source has different text there.
    const [text = ""] = code.slice(token.start, token.end).split(LINE_BREAK);
    return sourceLines[line]?.startsWith(text, column) ? [[token, { line, column }]] : [];
  });
  return new Map(longestNonDecreasing(mapped, ([, { line }]) => line));
}

/** The longest subsequence of items whose keys never decrease. */
function longestNonDecreasing<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[] {
  interface Chain {
    readonly last: Item;
    readonly rest: Chain | undefined;
  }
  // For each length, the subsequence whose last key is lowest.
  const chains: Chain[] = [];
  for (const item of items) {
    let [low, high] = [0, chains.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (keyOf(chains[middle]!.last) <= keyOf(item)) low = middle + 1;
      else high = middle;
    }
    chains[low] = { last: item, rest: chains[low - 1] };
  }
  const selected: Item[] = [];
  for (let chain = chains.at(-1); chain; chain = chain.rest) selected.push(chain.last);
  return selected.toReversed();
}
