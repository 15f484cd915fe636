import { ABSENT, type Holder } from "../realm.js";
import { isInjected } from "../wiring/model.js";
import { clear, peek } from "../wiring/slots.js";
import { type Step, stepFor } from "./agenda.js";
import { isClaimed } from "./claim.js";
import { lineOf, wiringIn } from "./contents.js";
import { discard } from "./dispose.js";
import { isReference } from "./finalizer.js";
import { type Cell, Graph, type Node } from "./graph.js";
import { familyOf } from "./layers.js";
import { pin } from "./shadow.js";

/** What had been built when an override began, by object and slot. */
export type Checkpoint = WeakMap<Holder, Map<symbol, unknown>>;

export function checkpoint(module: Holder): Checkpoint {
  const built: Checkpoint = new WeakMap();
  for (const { holder, field } of builtCells(new Graph(), module)) {
    const { slot } = field!;
    built.set(holder, (built.get(holder) ?? new Map<symbol, unknown>()).set(slot, peek(holder, slot)));
  }
  return built;
}

/**
 * Forgets what was built since `before` and uses one of the faked `names`, since a constructor or a
 * factory may have captured the fake. Gives the function that finalizes it.
 */
export function rollBack(
  module: Holder,
  before: Checkpoint,
  names: readonly string[],
): (() => void) | undefined {
  const graph = new Graph();
  const isNew = ({ holder, field }: Cell): boolean => {
    const slots = before.get(holder);
    return !slots?.has(field!.slot) || !Object.is(slots.get(field!.slot), peek(holder, field!.slot));
  };
  const cells = builtCells(graph, module);
  const fakes = names.map((name) => graph.cell(module, name));
  const fresh = cells.filter(isNew);
  // Code that was handed the module itself may have read any of its members.
  const users = usersOf(graph, fresh, [module, ...fakes]);
  const dropped = new Set(fresh.filter((cell) => users.has(cell)));
  if (dropped.size === 0) return undefined;

  // A getter may have returned a fake, or an object that another field made and still has.
  const kept = new Set([...cells.filter((cell) => !dropped.has(cell)), ...fakes].map(({ value }) => value));
  const gone = new Set<unknown>();
  const steps: Step[] = [];
  for (const cell of cells) {
    const { holder, value } = cell;
    const field = cell.field!;
    // A module or component takes what it built with it.
    if (gone.has(holder)) dropped.delete(cell);
    else if (!dropped.has(cell)) continue;
    if (field.factory && isReference(value) && kept.has(value)) continue;
    if (dropped.has(cell)) steps.push(stepFor(holder, field, value));
    if (wiringIn(value)) gone.add(value);
  }
  for (const object of gone) pin(object as Holder, familyOf(module)!, graph);
  const finalize = discard(module, steps);
  for (const { holder, field } of dropped) clear(holder, field!.slot);
  return finalize;
}

/** The fields that have built something, in `module`, its owners, and all that they hold. Outer ones first. */
function builtCells(graph: Graph, module: Holder): Cell[] {
  const holders = new Set(lineOf(module).toReversed());
  const cells: Cell[] = [];
  for (const holder of holders) {
    if (isClaimed(holder)) continue;
    for (const field of wiringIn(holder)?.fields.values() ?? []) {
      const cell = graph.cell(holder, field.name, field);
      const { value } = cell;
      if (wiringIn(value)) holders.add(value as Holder);
      if (value !== ABSENT && !isInjected(field) && !cell.isAssigned) cells.push(cell);
    }
  }
  return cells;
}

/** The nodes that `roots` reach and that in turn reach one of `targets`. */
function usersOf(graph: Graph, roots: readonly Node[], targets: readonly Node[]): Set<Node> {
  const users = new Map<Node, Node[]>(roots.map((root) => [root, []]));
  for (const node of users.keys()) {
    for (const { to } of graph.edges(node)) {
      if (!users.get(to)?.push(node)) users.set(to, [node]);
    }
  }
  const found = new Set(targets);
  for (const node of found) for (const user of users.get(node) ?? []) found.add(user);
  return found;
}
