import { ABSENT, type Holder } from "../realm.js";
import { wiringOf } from "../wiring/model.js";
import { clear, noteOf, peek } from "../wiring/slots.js";
import { discard } from "./dispose.js";
import { type Cell, Graph, type Node, valueOf } from "./graph.js";
import { takeInventory } from "./inventory.js";

/** The slots that were filled when an override began. */
export type Checkpoint = ReadonlyMap<Holder, ReadonlySet<symbol>>;

export function checkpoint(module: Holder): Checkpoint {
  const filled = new Map<Holder, Set<symbol>>();
  for (const { holder, field } of filledCells(new Graph(), module)) {
    filled.set(holder, (filled.get(holder) ?? new Set<symbol>()).add(field!.slot));
  }
  return filled;
}

/**
 * Forgets what was built since `before` and uses one of the faked `names`: a constructor or a
 * factory may have captured the fake. What never touched it stays.
 */
export function rollBack(module: Holder, before: Checkpoint, names: readonly string[]): void {
  const graph = new Graph();
  const isNew = ({ holder, field }: Cell): boolean =>
    !before.get(holder)?.has(field!.slot) && !noteOf(holder, field!.slot)?.assigned;
  const cells = filledCells(graph, module);
  const old = new Set<Node>(cells.filter((cell) => !isNew(cell)));
  const fresh = cells.filter(isNew);
  const tainted = usersOf(
    graph,
    fresh,
    names.map((name) => graph.cell(module, name)),
  );
  const dropped = new Set(fresh.filter((cell) => tainted.has(cell)));

  const survivors = new Set([...old].map((cell) => valueOf(cell as Cell)));
  const { items } = takeInventory(module);
  // A dropped module or component takes what it built with it.
  const orphans = new Set<unknown>();
  const discarded = items.filter(({ holder, field, value }) => {
    const isDropped =
      (orphans.has(holder) || dropped.has(graph.cell(holder, field.name, field))) && !survivors.has(value);
    if (isDropped) orphans.add(value);
    return isDropped;
  });
  discard(module, discarded);
  for (const { holder, field } of dropped) clear(holder, field!.slot);
}

/** The filled fields of `module` and of every module and component that they lead to. */
function filledCells(graph: Graph, module: Holder): Cell[] {
  const holders = new Set([module]);
  const cells: Cell[] = [];
  for (const holder of holders) {
    for (const field of wiringOf(holder)?.fields.values() ?? []) {
      if (peek(holder, field.slot) === ABSENT) continue;
      const cell = graph.cell(holder, field.name, field);
      cells.push(cell);
      const value = valueOf(cell);
      if (wiringOf(value)) holders.add(value as Holder);
    }
  }
  return cells;
}

/** The nodes that `roots` reach and that in turn reach one of `targets`. */
function usersOf(graph: Graph, roots: readonly Node[], targets: readonly Cell[]): Set<Node> {
  const users = new Map<Node, Node[]>(roots.map((root) => [root, []]));
  for (const node of users.keys()) {
    for (const { to } of graph.edges(node)) {
      if (!users.has(to)) users.set(to, []);
      users.get(to)!.push(node);
    }
  }
  // Code that was handed the module itself may have read any of its members.
  const found = new Set<Node>(targets.flatMap((target) => [target, target.holder]));
  for (const node of found) for (const user of users.get(node) ?? []) found.add(user);
  return found;
}
