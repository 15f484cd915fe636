import type { Edge } from "../usage/graph.js";

/** The nodes that `roots` reach, each after all that it uses. In a circle, the weakest uses give way first; then `ranked` decides. */
export function usedFirst<T>(
  roots: readonly T[],
  ranked: readonly T[],
  edgesOf: (node: T) => readonly Edge<T>[],
): T[] {
  const ranks = new Map(ranked.map((node, rank) => [node, rank]));
  const byRank = (a: T, b: T): number => (ranks.get(a) ?? ranks.size) - (ranks.get(b) ?? ranks.size);

  const untangle = (nodes: readonly T[], floor: number, inside?: ReadonlySet<T>): T[] => {
    const successors = (node: T): T[] =>
      edgesOf(node).flatMap(([to, strength]) => (strength >= floor && inside?.has(to) !== false ? [to] : []));
    return circles(nodes, successors).flatMap((circle) =>
      circle.length === 1 ? circle : untangle(circle.toSorted(byRank), floor + 1, new Set(circle)),
    );
  };
  return untangle(roots, 0);
}

interface Visit<T> {
  readonly node: T;
  readonly index: number;
  readonly pending: T[];
  low: number;
}

/**
 * Tarjan's strongly connected components, each after those that it reaches. A node that is in no
 * circle stands alone. Iterative, since chains may be thousands deep.
 */
function circles<T>(roots: readonly T[], successors: (node: T) => readonly T[]): T[][] {
  const found: T[][] = [];
  /** A node's place in `open`; infinite once its component is complete. */
  const places = new Map<T, number>();
  const open: T[] = [];
  const visits: Visit<T>[] = [];
  const begin = (node: T): void => {
    const index = open.push(node) - 1;
    places.set(node, index);
    visits.push({ node, index, low: index, pending: successors(node).toReversed() });
  };

  for (const root of roots) {
    if (!places.has(root)) begin(root);
    for (let visit = visits.at(-1); visit; visit = visits.at(-1)) {
      const next = visit.pending.pop();
      if (next !== undefined) {
        const place = places.get(next);
        if (place === undefined) begin(next);
        else visit.low = Math.min(visit.low, place);
        continue;
      }
      visits.pop();
      if (visit.low < visit.index) {
        const caller = visits.at(-1)!;
        caller.low = Math.min(caller.low, visit.low);
        continue;
      }
      const component = open.splice(visit.index);
      for (const node of component) places.set(node, Infinity);
      found.push(component);
    }
  }
  return found;
}
