import { type Holder, OWNER } from "../realm.js";
import type { Step } from "./agenda.js";
import { lineOf } from "./contents.js";
import { isReference } from "./finalizer.js";
import { Cell, Graph, type Node } from "./graph.js";
import { type Edge, Strength, usedFirst } from "./order.js";

/** Orders the steps inside `root` by what the live objects show: each after all that it uses. */
export function sortSteps(steps: readonly Step[], root: Holder): Step[] {
  const graph = new Graph();
  const stepsByCell = new Map<Node, Step>();
  const cellsByValue = new Map<unknown, Cell[]>();
  for (const step of steps) {
    const cell = graph.cell(step.holder, step.field.name, step.field);
    stepsByCell.set(cell, step);
    if (!isReference(step.value)) continue;
    if (!cellsByValue.get(step.value)?.push(cell)) cellsByValue.set(step.value, [cell]);
  }

  // What lies above `root` cannot see into it, and may be a whole app.
  const above = new Set<Holder | undefined>(lineOf(root).slice(1));
  const isOutside = (object: Holder): boolean =>
    object !== root && !cellsByValue.has(object) && (above.has(object) || above.has(object[OWNER]));

  const edgesOf = (node: Node): readonly Edge<Node>[] => {
    if (isOutside(node instanceof Cell ? node.holder : node)) return [];
    if (!(node instanceof Cell) || (node.field?.builds && !node.isAssigned)) return graph.edges(node);
    // Whoever holds an object uses the field that made it. Among getters alone, that may be any.
    const holders = cellsByValue.get(node.value) ?? [];
    const makers = holders.map((to) => ({
      to,
      strength: to.field!.builds || holders.length === 1 ? Strength.READ : Strength.GUESSED,
    }));
    return [...graph.edges(node), ...makers];
  };
  return usedFirst([...stepsByCell.keys()], edgesOf).flatMap((node) => stepsByCell.get(node) ?? []);
}
