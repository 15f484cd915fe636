/** Gives what a node uses: all of it, or only the certain part. */
export type Successors<T> = (node: T, certainOnly: boolean) => readonly T[];

/**
 * The nodes that `roots` reach, each user before what it uses. Inside a circle only certain uses
 * count. Where nothing decides, later roots come first.
 */
export function usersFirst<T>(roots: readonly T[], successors: Successors<T>): T[] {
  return components(roots, (node) => successors(node, false)).flatMap((circle) => {
    if (circle.length === 1) return circle;
    const inside = new Set(circle);
    return components(circle, (node) => successors(node, true).filter((next) => inside.has(next))).flat();
  });
}

interface Visit<T> {
  readonly node: T;
  readonly index: number;
  readonly pending: T[];
  low: number;
}

/** Tarjan's strongly connected components, users first. Iterative: chains may be thousands deep. */
function components<T>(roots: readonly T[], successors: (node: T) => readonly T[]): T[][] {
  const found: T[][] = [];
  /** A node's place in `open`; infinite once its component is complete. */
  const places = new Map<T, number>();
  const open: T[] = [];
  const visits: Visit<T>[] = [];
  const begin = (node: T): void => {
    const index = open.push(node) - 1;
    places.set(node, index);
    visits.push({ node, index, low: index, pending: [...successors(node)] });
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
  return found.toReversed();
}
