import type { Holder } from "../realm.js";
import { Cell, type Edge, Graph, GUESSED, type Node, READ } from "../usage/graph.js";
import { lineOf, ownerOf, stateIn } from "../wiring/identity.js";
import { isInjected, wiringOf } from "../wiring/model.js";
import { fieldAt } from "../wiring/read.js";
import { type Note, States } from "../wiring/state.js";
import { usedFirst } from "./circles.js";
import { isReference } from "./finalizer.js";
import type { Step } from "./steps.js";

/** By prototype, the order that all typical instances share, as positions among the steps. */
const remembered = /* @__PURE__ */ new WeakMap<object, number[]>();

/**
 * Orders the steps inside `root`: each after all that it uses. A scope is disposed of again and again, so the
 * answer is remembered. `isWhole` says that the steps are those of `root` alone, and all of them.
 */
export function sortSteps(steps: readonly Step[], root: Holder, isWhole: boolean): Step[] {
  const prototype = Object.getPrototypeOf(root) as object;
  const isTypical =
    isWhole && steps.every((step) => isTypicalStep(step, root)) && hasTypicalValues(root, steps);
  const known = isTypical && remembered.get(prototype);
  if (known) return known.map((position) => steps[position]!);
  const [sorted, hadCircle] = sortByUse(steps, root);
  // Which use gives way in a circle depends on what has been read. An undecorated subclass has code that no plugin saw.
  if (isTypical && !hadCircle && prototype === wiringOf(root)!.prototype)
    remembered.set(
      prototype,
      sorted.map((step) => steps.indexOf(step)),
    );
  return sorted;
}

/** Whether a value uses only what its class or its getter's code shows. */
function isTypicalStep({ holder, field, value }: Step, root: Holder): boolean {
  if (holder !== root) return false;
  if (!isReference(value)) return true;
  return field.make ? !wiringOf(value) : !notesOf(value).some(({ assigned }) => assigned);
}

/** Whether all that was assigned to a module is input, which neither replaces nor holds anything of its own. */
function hasTypicalValues(root: Holder, steps: readonly Step[]): boolean {
  return notesOf(root).every(({ slot, assigned, value }) => {
    if (!assigned) return true;
    const field = fieldAt(root, slot);
    if (!isInjected(field) || field.routes.length > 0) return false;
    return !isReference(value) || !(wiringOf(value) || steps.some((step) => step.value === value));
  });
}

function notesOf(object: Holder): readonly Note[] {
  const state = stateIn(object);
  return state ? States.notes(state) : [];
}

function sortByUse(steps: readonly Step[], root: Holder): [order: Step[], hadCircle: boolean] {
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
  const [nodes, hadCircle] = usedFirst<Node>(roots, cells, edgesOf);
  return [nodes.flatMap((node) => stepsByCell.get(node) ?? []), hadCircle];
}
