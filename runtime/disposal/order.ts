import type { Holder } from "../realm.js";
import { Cell, type Edge, Graph, GUESSED, type Node, READ } from "../usage/graph.js";
import { lineOf, ownerOf } from "../wiring/identity.js";
import { usedFirst } from "./circles.js";
import { isReference } from "./finalizer.js";
import type { Step } from "./steps.js";

/** Orders the steps inside `root` by what the live objects show: each after all that it uses. */
export function sortSteps(steps: readonly Step[], root: Holder): Step[] {
  const graph = new Graph();
  const stepsByCell = new Map<Node, Step>();
  const cellsByValue = new Map<unknown, Cell[]>();
  for (const step of steps) {
    const cell = graph.cell(step.holder, step.field.name, step.field);
    stepsByCell.set(cell, step);
    if (isReference(step.value))
      cellsByValue.set(step.value, [...(cellsByValue.get(step.value) ?? []), cell]);
  }

  // What lies above `root` cannot see into it, and may be a whole app.
  const above: (Holder | undefined)[] = lineOf(ownerOf(root));
  const isOutside = (object: Holder): boolean =>
    object !== root &&
    !cellsByValue.has(object) &&
    (above.includes(object) || above.includes(ownerOf(object)));

  const edgesOf = (node: Node): readonly Edge[] => {
    if (isOutside(node instanceof Cell ? node.holder : node)) return [];
    if (!(node instanceof Cell) || (node.field?.builds && !node.isAssigned)) return graph.edges(node);
    // Whoever holds an object uses the field that made it. Among getters alone, that may be any.
    const holders = cellsByValue.get(node.value) ?? [];
    const makers = holders.map((to): Edge => [to, to.field!.builds || holders.length === 1 ? READ : GUESSED]);
    return [...graph.edges(node), ...makers];
  };
  const cells = [...stepsByCell.keys()] as Cell[];
  // Starting from the top keeps what a nested module built together, after all that its maker used.
  const roots = [...cells.filter(({ holder }) => holder === root), ...cells];
  return usedFirst<Node>(roots, cells, edgesOf).flatMap((node) => stepsByCell.get(node) ?? []);
}
