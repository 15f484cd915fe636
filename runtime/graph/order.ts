import { componentsOf } from "./components.js";
import type { Graph, Node } from "./graph.js";

/**
 * The nodes that `roots` reach, each after its dependencies. In a cycle, the least certain ones give way first:
 * those below `floor` are left out. The graph is explored only as far as the caller reads.
 */
export function* dependenciesFirst(graph: Graph, roots: readonly Node[], floor = 0): Generator<Node> {
  const successorsOf = (node: Node): readonly Node[] => {
    const all = graph.dependenciesOf(node);
    return floor === 0 ? all : all.filter((_, index) => node.certainties[index]! >= floor);
  };
  for (const component of componentsOf(roots, successorsOf)) {
    if (component.length === 1) yield component[0]!;
    else {
      for (const node of component) node.place = -1;
      yield* dependenciesFirst(graph, component, floor + 1);
    }
  }
}
