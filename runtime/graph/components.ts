/** What the search keeps on each vertex. A new one has the place -1. */
export interface Vertex {
  /** Its place on the search's stack. It is past every place once the vertex's component is complete. */
  place: number;
}

const COMPLETE = 2 ** 30 - 1;

/**
 * Tarjan's strongly connected components, each after those that it reaches. A vertex that is in no cycle
 * stands alone. It is iterative, since chains may be thousands deep.
 */
export function* componentsOf<T extends Vertex>(
  roots: readonly T[],
  successorsOf: (vertex: T) => readonly T[],
): Generator<T[]> {
  const open: T[] = [];
  const visits: { place: number; low: number; next: number; successors: readonly T[] }[] = [];
  const begin = (vertex: T): void => {
    const place = (vertex.place = open.push(vertex) - 1);
    visits.push({ place, low: place, next: 0, successors: successorsOf(vertex) });
  };
  for (const root of roots) {
    if (root.place < 0) begin(root);
    while (visits.length > 0) {
      const visit = visits[visits.length - 1]!;
      if (visit.next < visit.successors.length) {
        const successor = visit.successors[visit.next++]!;
        if (successor.place < 0) begin(successor);
        else visit.low = Math.min(visit.low, successor.place);
        continue;
      }
      visits.pop();
      if (visit.low < visit.place) {
        const caller = visits[visits.length - 1]!;
        caller.low = Math.min(caller.low, visit.low);
        continue;
      }
      const component = open.splice(visit.place);
      for (const vertex of component) vertex.place = COMPLETE;
      yield component;
    }
  }
}
