import { ReactorDiError } from "../error.js";
import { ABSENT, type Holder, OWNER, realm, singleton } from "../realm.js";
import { forward } from "../wiring/forward.js";
import { isInEffect, lookUp } from "../wiring/members.js";
import { type Field, fieldOf, isInjected, nameOf, type Wiring } from "../wiring/model.js";
import { read, unanswered } from "../wiring/read.js";
import { noteOf } from "../wiring/slots.js";
import { Cell, Graph } from "./graph.js";

// A fake is an own property that hides the real member, so no slot ever holds it. Components that
// kept the real value cannot be found (a module does not remember its transients), so while any
// override is in force, the getters of all open fields are swapped for ones that look first.

/** One fake for one member. */
export interface Layer {
  readonly target: Holder;
  readonly name: string;
  /** The own property that the fake hides, if there is one. */
  hidden: PropertyDescriptor | undefined;
}

interface Swap {
  readonly prototype: object;
  readonly name: string;
  readonly original: PropertyDescriptor;
}

const { layers, swaps } = /* @__PURE__ */ singleton("overrides", {
  layers: [] as Layer[],
  swaps: [] as Swap[],
});

export function addLayer(target: Holder, name: string, value: unknown): Layer {
  const hidden = Object.getOwnPropertyDescriptor(target, name);
  const enumerable = hidden?.enumerable ?? false;
  if (!Reflect.defineProperty(target, name, { value, enumerable, writable: true, configurable: true })) {
    throw new ReactorDiError(
      "INVALID_ARGUMENT",
      `${nameOf(target)}.${name} cannot be overridden: the module is frozen. Pass the fake to create() instead.`,
    );
  }
  const layer = { target, name, hidden };
  if (layers.push(layer) === 1) {
    realm.onDefine = swapGetters;
    for (const reference of realm.classes) {
      const wiring = reference.deref();
      if (wiring) swapGetters(wiring);
      else realm.classes.delete(reference);
    }
  }
  return layer;
}

export function removeLayer(layer: Layer): void {
  const { target, name, hidden } = layer;
  const index = layers.indexOf(layer);
  layers.splice(index, 1);
  const above = layers.slice(index).find((other) => other.target === target && other.name === name);
  if (above) above.hidden = hidden;
  else if (hidden) Object.defineProperty(target, name, hidden);
  else delete target[name];
  if (layers.length > 0) return;

  realm.onDefine = undefined;
  for (const swap of swaps.splice(0)) Object.defineProperty(swap.prototype, swap.name, swap.original);
}

function swapGetters({ prototype, named }: Wiring): void {
  for (const field of named.values()) {
    const { name, slot } = field;
    const original = Object.getOwnPropertyDescriptor(prototype, name);
    if (!original || !isInjected(field) || !isInEffect(prototype, field)) continue;
    swaps.push({ prototype, name, original });
    Object.defineProperty(prototype, name, {
      get(this: Holder): unknown {
        return readThroughFakes(this, fieldOf(this, slot));
      },
    });
  }
}

function readThroughFakes(self: Holder, field: Field): unknown {
  const graph = new Graph();
  if (!isFaked(graph, graph.cell(self, field.name, field), new Set())) return read(self, field.slot);
  const { value, bases } = forward(self, field);
  if (value !== ABSENT) return value;
  const sources = graph.sources(self[OWNER], field);
  if (!sources.some((source) => isFaked(graph, source, new Set()))) return read(self, field.slot);
  const answer = lookUp(self[OWNER], field);
  return answer === ABSENT ? unanswered(self, field, bases) : answer;
}

/** Whether a cell is a fake, or passes one on: as an open field does, or a plain getter. */
function isFaked(graph: Graph, cell: Cell, seen: Set<Cell>): boolean {
  const { holder, name, field } = cell;
  if (seen.has(cell)) return false;
  seen.add(cell);
  if (!field && layers.some((layer) => layer.target === holder && layer.name === name)) return true;
  const passesOn = field
    ? isInjected(field) && !noteOf(holder, field.slot)?.assigned
    : !Object.hasOwn(holder, name);
  return (
    passesOn &&
    graph
      .edges(cell)
      .some(({ to, certain }) =>
        to instanceof Cell
          ? isFaked(graph, to, seen)
          : !certain && layers.some((layer) => layer.target === to),
      )
  );
}
