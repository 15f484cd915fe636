import { remember } from "./maps.js";

/** A map whose keys are names. It is indexed when it is first searched, so it must not change afterwards. */
export type NameTable = ReadonlyMap<string, unknown>;

/** A node of a trie of lowercased names. */
interface TrieNode {
  readonly children: Map<string, TrieNode>;
  /** The names that end here, each with its position in the table. */
  readonly names: [name: string, position: number][];
}

/**
 * A search gives up after this many trie nodes, so that its time does not grow with the number of names.
 * It tries fewer edits first, so what it gives up on are the least likely matches.
 */
const MAX_VISITS = 3000;

const tries = new WeakMap<NameTable, TrieNode>();

/**
 * The names that are at most `maxEdits` insertions, deletions or substitutions from `name`, ignoring case.
 * The closest come first, and among equals those of the first table.
 */
export function* similarNames(
  name: string,
  tables: readonly NameTable[],
  maxEdits = Math.ceil(name.length / 3),
): Generator<string> {
  const letters = [...name.toLowerCase()];
  const budget = { visits: MAX_VISITS };
  for (let edits = 0; edits <= Math.min(maxEdits, name.length - 1); edits++) {
    for (const table of tables) {
      const trie = remember(tries, table, () => trieOf(table));
      for (const match of namesAtDistance(trie, letters, edits, budget)) if (match !== name) yield match;
    }
  }
}

/** The name that is most like `name`, if any is close enough to suggest. */
export function closestName(name: string, tables: readonly NameTable[]): string | undefined {
  const [closest] = similarNames(name, tables);
  return closest;
}

function trieOf(table: NameTable): TrieNode {
  const newNode = (): TrieNode => ({ children: new Map(), names: [] });
  const root = newNode();
  for (const [position, name] of [...table.keys()].entries()) {
    let node = root;
    for (const letter of name.toLowerCase()) node = remember(node.children, letter, newNode);
    node.names.push([name, position]);
  }
  return root;
}

/** Computes one row of the Levenshtein matrix for each trie node, and leaves a branch that needs too many edits. */
function namesAtDistance(
  root: TrieNode,
  letters: readonly string[],
  edits: number,
  budget: { visits: number },
): string[] {
  const found: TrieNode["names"] = [];
  const visit = (node: TrieNode, row: readonly number[]): void => {
    if (row.at(-1) === edits) found.push(...node.names);
    for (const [letter, child] of node.children) {
      if (budget.visits-- <= 0) return;
      const next = [row[0]! + 1];
      for (let column = 0; column < letters.length; column++) {
        const substitution = row[column]! + (letters[column] === letter ? 0 : 1);
        next.push(Math.min(next[column]! + 1, row[column + 1]! + 1, substitution));
      }
      if (next.some((distance) => distance <= edits)) visit(child, next);
    }
  };
  visit(
    root,
    Array.from({ length: letters.length + 1 }, (_, column) => column),
  );
  return found.toSorted((a, b) => a[1] - b[1]).map(([name]) => name);
}

/**
 * Whether a name is almost certainly a typo of another: one letter is dropped, added, changed or swapped with
 * the next, or only the case differs. Short names often differ by a letter on purpose, so they do not count.
 */
export function isTypoOf(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  if (a === b) return written !== meant;
  // `db1` and `db2`, or `user` and `users`, are different names on purpose.
  if (Math.max(a.length, b.length) < 5 || a.replace(/(\d+|s)$/, "") === b.replace(/(\d+|s)$/, ""))
    return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1);
}
