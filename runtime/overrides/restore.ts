import { claimOn } from "../disposal/claim.js";
import { isReference } from "../disposal/finalizer.js";
import { DISCARDED, Disposal } from "../disposal/run.js";
import { type Step, stepFor } from "../disposal/steps.js";
import { ABSENT, type Holder } from "../realm.js";
import { type Cell, Graph, type Node } from "../usage/graph.js";
import { lineOf, stateOf } from "../wiring/identity.js";
import { isInjected, type Slot, wiringOf } from "../wiring/model.js";
import { clear, noteOf, peek, writeNote } from "../wiring/slots.js";
import { familyOf, topOf } from "./fakes.js";
import { pin } from "./read.js";

/** What had been built when an override began, by object and slot. */
export type Checkpoint = WeakMap<Holder, Map<Slot, unknown>>;

export function checkpoint(module: Holder): Checkpoint {
  const built: Checkpoint = new WeakMap();
  for (const { holder, field } of builtCells(new Graph(), module)) {
    const { slot } = field!;
    built.set(holder, (built.get(holder) ?? new Map<Slot, unknown>()).set(slot, peek(holder, slot)));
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
    if (field.make && isReference(value) && kept.has(value)) continue;
    if (dropped.has(cell)) steps.push(stepFor(holder, field, value));
    if (wiringOf(value)) gone.add(value);
  }
  for (const object of gone) pin(object as Holder, familyOf(module)!, graph);
  const finalize = discard(module, steps);
  for (const { holder, field } of dropped) clear(stateOf(holder), field!.slot);
  return finalize;
}

/**
 * Prepares to finalize values that `module` is about to forget, and gives the function that starts it.
 * The module's own disposal waits for them, and reports their failures.
 */
function discard(module: Holder, steps: readonly Step[]): () => void {
  const disposal = new Disposal(topOf(module));
  for (const step of steps) disposal.add(step);
  // The order is read while the holders still have their values.
  disposal.sort();
  return () => {
    const unfinished = (noteOf(module, DISCARDED)?.value ?? new Set()) as Set<Promise<void>>;
    writeNote(module, DISCARDED, unfinished);
    const ended = (disposal.ended = disposal.run());
    unfinished.add(ended);
    ended.then(
      () => unfinished.delete(ended),
      () => {},
    );
  };
}

/** The fields that have built something, in `module`, its owners, and all that they hold. Outer ones first. */
function builtCells(graph: Graph, module: Holder): Cell[] {
  const holders = new Set(lineOf(module).toReversed());
  const cells: Cell[] = [];
  for (const holder of holders) {
    if (claimOn(holder)) continue;
    for (const field of wiringOf(holder)?.fields.values() ?? []) {
      const cell = graph.cell(holder, field.name, field);
      const { value } = cell;
      if (wiringOf(value)) holders.add(value as Holder);
      if (value !== ABSENT && !isInjected(field) && !cell.isAssigned) cells.push(cell);
    }
  }
  return cells;
}

/** The nodes that `roots` reach and that in turn reach one of `targets`. */
function usersOf(graph: Graph, roots: readonly Node[], targets: readonly Node[]): Set<Node> {
  const users = new Map<Node, Node[]>(roots.map((root) => [root, []]));
  for (const node of users.keys()) {
    for (const [to] of graph.edges(node)) {
      if (!users.get(to)?.push(node)) users.set(to, [node]);
    }
  }
  const found = new Set(targets);
  for (const node of found) for (const user of users.get(node) ?? []) found.add(user);
  return found;
}
