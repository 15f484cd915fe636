import { decode } from "@jridgewell/sourcemap-codec";
import type { Output } from "../compilers/compiler.js";
import type { Token } from "../compilers/parse.js";
import { LINE_BREAK } from "./maps.js";

/** Both count from zero. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** Where tokens of the output stood in the source. Those that were generated, or moved past others, have no place. */
export function placesOf(tokens: readonly Token[], source: string, { code, map }: Output): Map<Token, Place> {
  const sourceLines = source.replace(/^\uFEFF/, "").split(LINE_BREAK);
  const segments = decode(map.mappings).map((line) => new Map(line.map((segment) => [segment[0], segment])));
  const placed = tokens.flatMap((token): [Token, Place][] => {
    const { start } = token.loc;
    const [, , line, column] = segments[start.line - 1]?.get(start.column) ?? [];
    if (line === undefined || column === undefined || token.start === token.end) return [];
    // Generated code is mapped too, but to other text.
    const [text = ""] = code.slice(token.start, token.end).split(LINE_BREAK);
    return sourceLines[line]?.startsWith(text, column) ? [[token, { line, column }]] : [];
  });
  return new Map(longestRising(placed, ([, { line }]) => line));
}

/** The longest selection of items whose keys never fall. */
function longestRising<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[] {
  interface Chain {
    readonly last: Item;
    readonly rest: Chain | undefined;
  }
  // For each length, the chain that ends lowest.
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
