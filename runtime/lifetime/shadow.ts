import { ABSENT, type Holder, OWNER } from "../realm.js";
import { ownerOf } from "../wiring/construct.js";
import { forward } from "../wiring/forward.js";
import { lookUp } from "../wiring/members.js";
import { type Field, isInjected, isTransient, keysOf } from "../wiring/model.js";
import { hold, read, unanswered } from "../wiring/read.js";
import { peek, stateOf } from "../wiring/slots.js";
import { isAssigned, wiringIn } from "./contents.js";
import { Cell, Graph, type Node } from "./graph.js";
import { type Family, familyOf } from "./layers.js";

/**
 * Reads an open field while fakes are in force. An answer that may be a fake, or be built with one,
 * stays out of the slot: a module does not remember its transients, so it could not take it back.
 */
export function readUnderFakes(self: Holder, field: Field, family: Family): unknown {
  const { slot } = field;
  if (isAssigned(self, slot)) return read(self, slot);
  const { value, bases } = forward(self, field);
  if (value !== ABSENT) return value;

  const answers = family.answers.get(self) ?? new Map<symbol, unknown>();
  if (answers.has(slot)) return answers.get(slot);
  const graph = new Graph();
  const sources = graph.sources(self[OWNER], keysOf(field));
  const held = peek(self, slot);
  const answer =
    held === ABSENT || givesFake(graph, sources, family) ? lookUp(self[OWNER], field, ABSENT) : held;
  if (answer === ABSENT) return unanswered(self, field, bases);

  if (held === ABSENT && !sources.some(isCached) && !reachesFake(graph, sources, family))
    return hold(self, slot, answer);
  // A promise that rejects must be forgotten.
  if (!["pending", "rejected"].includes(stateOf(answer)!))
    family.answers.set(self, answers.set(slot, answer));
  return answer;
}

/** The fakes in force for an object, which may still be under construction. */
export function fakesFor(self: Holder): Family | undefined {
  ownerOf(self);
  return familyOf(self);
}

/** Makes an object that is about to be discarded keep what it sees now, so that its finalizer does too. */
export function pin(object: Holder, family: Family, graph = new Graph()): void {
  for (const field of wiringIn(object)?.named.values() ?? []) {
    if (!isInjected(field) || peek(object, field.slot) !== ABSENT) continue;
    const [source] = graph.sources(object[OWNER], keysOf(field));
    if (!source) continue;
    const answer = family.answers.get(object)?.get(field.slot) ?? origin(graph, source).value;
    if (answer === ABSENT) continue;
    hold(object, field.slot, answer);
    if (source.field && isTransient(source.field)) pin(answer as Holder, family, graph);
  }
}

/** The member behind a chain of open fields that only pass it down. */
function origin(graph: Graph, cell: Cell): Cell {
  const { holder, field } = cell;
  const [source] =
    field && isInjected(field) && !cell.isAssigned ? graph.sources(holder[OWNER], keysOf(field)) : [];
  return source ? origin(graph, source) : cell;
}

/** Such a member gives the same value again, so its readers need not keep it. */
function isCached({ field }: Cell): boolean {
  return !!field && !isInjected(field) && !isTransient(field);
}

/** Whether one of `cells` is a fake, or passes one on, as an open field or a plain getter does. */
function givesFake(graph: Graph, cells: readonly Cell[], family: Family): boolean {
  const passesOn = ({ holder, name, field }: Cell): boolean =>
    field ? isInjected(field) : !Object.hasOwn(holder, name);
  return leadsToFake(cells, family, (node) => {
    if (!(node instanceof Cell) || !passesOn(node)) return [];
    const used = graph.edges(node).map(({ to }) => to);
    if (node.field) return used.filter((next) => next instanceof Cell);
    // A getter may reach into a module that it reads, as in `this.storage.db`.
    return used.flatMap((next): Node[] =>
      next instanceof Cell && wiringIn(next.value) ? [next, next.value as Holder] : [next],
    );
  });
}

/** Whether one of `cells` uses a fake in any way. */
function reachesFake(graph: Graph, cells: readonly Cell[], family: Family): boolean {
  return leadsToFake(cells, family, (node) => graph.edges(node).map(({ to }) => to));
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
