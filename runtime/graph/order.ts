import { forEachComponent } from "./components.js";
import type { Graph, Node } from "./graph.js";

/** The nodes that `roots` reach, each after its dependencies. In a cycle, the least certain ones give way first. */
export function dependenciesFirst(graph: Graph, roots: readonly Node[]): Node[] {
  const order: Node[] = [];
  const sort = (nodes: readonly Node[], floor: number): void => {
    const successorsOf = (node: Node): readonly Node[] => {
      const all = graph.dependenciesOf(node);
      return floor === 0 ? all : all.filter((_, index) => node.certainties[index]! >= floor);
    };
    forEachComponent(nodes, successorsOf, (component) => {
      if (component.length === 1) return void order.push(component[0]!);
      for (const node of component) node.place = -1;
      sort(component, floor + 1);
    });
  };
  sort(roots, 0);
  return order;
}
