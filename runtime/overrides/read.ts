import { ABSENT, type Holder } from "../realm.js";
import { Cell, Graph, type Node } from "../usage/graph.js";
import { ownerOf } from "../wiring/identity.js";
import { lookUp } from "../wiring/members.js";
import { type Field, isInjected, keepsWhatItBuilds, keysOf, type Slot, wiringOf } from "../wiring/model.js";
import { fromOwners } from "../wiring/open.js";
import { outcomeOf } from "../wiring/promises.js";
import { hold, peek } from "../wiring/slots.js";
import { type Family, familyOf } from "./fakes.js";

/**
 * Reads an open field while fakes are in force. An answer that may be a fake, or be built with one,
 * stays out of the slot: a module does not remember its transients, so it could not take it back.
 */
export function readUnderFakes(self: Holder, field: Field, first: unknown): unknown {
  const family = familyOf(self);
  if (!family) return fromOwners(self, field, first);
  const { slot } = field;
  const answers = family.answers.get(self) ?? new Map<Slot, unknown>();
  if (answers.has(slot)) return answers.get(slot);

  const owner = ownerOf(self);
  const held = peek(self, slot);
  const isStale = held === ABSENT || givesFake(new Graph(), owner, field, family);
  const answer = isStale ? lookUp(owner, field, first) : held;
  if (answer === ABSENT) return answer;
  if (held === ABSENT && isSafeToKeep(new Graph(), owner, field, family)) return hold(self, field, answer);
  // A promise that rejects must be forgotten.
  if ((outcomeOf(answer)?.state ?? "fulfilled") === "fulfilled")
    family.answers.set(self, answers.set(slot, answer));
  return answer;
}

/** Makes an object that is about to be discarded keep what it sees now, so that its finalizer does too. */
export function pin(object: Holder, family: Family, graph = new Graph()): void {
  for (const field of wiringOf(object)?.named.values() ?? []) {
    if (!isInjected(field) || peek(object, field.slot) !== ABSENT) continue;
    const source = sourceOf(graph, object, field);
    if (!source) continue;
    const answer = family.answers.get(object)?.get(field.slot) ?? servedBy(origin(graph, source));
    if (answer === ABSENT) continue;
    hold(object, field, answer);
    if (source.field?.transient) pin(answer as Holder, family, graph);
  }
}

function servedBy({ holder, name, value }: Cell): unknown {
  return wiringOf(holder)?.named.get(name)?.awaited ? (outcomeOf(value) ?? { value }).value : value;
}

function sourceOf(graph: Graph, holder: Holder, field: Field): Cell | undefined {
  const cells = graph.sources(ownerOf(holder), keysOf(field));
  // A path may lead through a module that is not built yet.
  return field.path ? cells.findLast(({ name }) => (field.lookup as string).endsWith(name)) : cells[0];
}

/** The member behind a chain of open fields that only pass it down. */
function origin(graph: Graph, cell: Cell): Cell {
  const { holder, field } = cell;
  const source = field && isInjected(field) && !cell.isAssigned && sourceOf(graph, holder, field);
  return source ? origin(graph, source) : cell;
}

/** Whether a source of `wanted` is a fake, or passes one on, as an open field or a plain getter does. */
function givesFake(graph: Graph, owner: Holder | undefined, wanted: Field, family: Family): boolean {
  const passesOn = ({ holder, name, field }: Cell): boolean =>
    field ? isInjected(field) : !Object.hasOwn(holder, name);
  return leadsToFake(graph.sources(owner, keysOf(wanted)), family, (node) => {
    if (!(node instanceof Cell) || !passesOn(node)) return [];
    const used = graph.edges(node).map(([to]) => to);
    if (node.field) return used.filter((next) => next instanceof Cell);
    // A getter may reach into a module that it reads, as in `this.storage.db`.
    return used.flatMap((next): Node[] =>
      next instanceof Cell && wiringOf(next.value) ? [next, next.value as Holder] : [next],
    );
  });
}

/** Whether an answer uses no fake in any way, and would not come again if it were asked for. */
function isSafeToKeep(graph: Graph, owner: Holder | undefined, wanted: Field, family: Family): boolean {
  const cells = graph.sources(owner, keysOf(wanted));
  if (cells.some(({ field }) => field && keepsWhatItBuilds(field))) return false;
  return !leadsToFake(cells, family, (node) => graph.edges(node).map(([to]) => to));
}

function leadsToFake(cells: readonly Cell[], { layers }: Family, next: (node: Node) => Node[]): boolean {
  const nodes = new Set<Node>(cells);
  for (const node of nodes) {
    const isFake = layers.some(({ target, name }) =>
      node instanceof Cell ? node.holder === target && node.name === name : node === target,
    );
    if (isFake) return true;
    for (const used of next(node)) nodes.add(used);
  }
  return false;
}
