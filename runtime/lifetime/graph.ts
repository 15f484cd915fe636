import { ABSENT, type Holder, OWNER, realm } from "../realm.js";
import { has, isInEffect, isObject } from "../wiring/members.js";
import {
  type DependencySpec,
  type Field,
  isInjected,
  isTransient,
  keysOf,
  type Wiring,
  wiringOf,
} from "../wiring/model.js";
import { noteOf, peek } from "../wiring/slots.js";

// Reads record nothing, to stay fast. Who uses whom is worked out on demand, from the slots and from
// what the plugins saw in the source. Nothing here runs user code.

/** One member of one object. */
export class Cell {
  readonly holder: Holder;
  readonly name: string;
  /** The open field, provider or `@cached` getter; none for a plain member. */
  readonly field: Field | undefined;

  constructor(holder: Holder, name: string, field: Field | undefined) {
    this.holder = holder;
    this.name = name;
    this.field = field;
  }
}

export type Node = Cell | Holder;

export interface Edge {
  readonly to: Node;
  /** False if the use is only possible: a field not read yet, or code that was handed `this`. */
  readonly certain: boolean;
}

export class Graph {
  readonly #cells = new Map<Holder, Map<string | symbol, Cell>>();
  readonly #edges = new Map<Node, Edge[]>();
  readonly #uses = new Map<Wiring, Map<string, string[]>>();

  /** The cell that `holder[name]` reads, or the cell of `field`, which a subclass may have hidden. */
  cell(holder: Holder, name: string, field = fieldInEffect(holder, name)): Cell {
    const cells = this.#cells.get(holder) ?? new Map<string | symbol, Cell>();
    const key = field?.slot ?? name;
    if (!cells.has(key)) this.#cells.set(holder, cells.set(key, new Cell(holder, name, field)));
    return cells.get(key)!;
  }

  /** What a node uses directly. */
  edges(node: Node): Edge[] {
    let edges = this.#edges.get(node);
    if (!edges) {
      edges = node instanceof Cell ? this.#cellEdges(node) : this.#objectEdges(node);
      this.#edges.set(node, edges);
    }
    return edges;
  }

  /** The members that could answer for `wanted`, up to the first that always does. */
  sources(owner: Holder | undefined, wanted: DependencySpec): Cell[] {
    const cells: Cell[] = [];
    for (; owner; owner = owner[OWNER]) {
      for (const key of keysOf(wanted)) {
        if (!has(owner, key)) continue;
        const cell = this.cell(owner, key);
        cells.push(cell);
        if (!cell.field?.optional || !isInjected(cell.field) || valueOf(cell) !== ABSENT) return cells;
      }
    }
    return cells;
  }

  /** The members that the code of a getter, method or initializer reads. */
  reads({ holder, name, field }: Cell): Edge[] {
    const wiring = wiringOf(holder);
    return ((wiring && this.#usesOf(wiring).get(name)) ?? []).flatMap((used): Edge[] => {
      if (used === "*") return [{ to: holder, certain: false }];
      if (used !== name) return [{ to: this.cell(holder, used), certain: true }];
      // `super.x` inside `x` reaches the fields that `x` hides.
      const hidden = [...wiring!.fields.values()].filter((other) => other.name === name && other !== field);
      return hidden.map((other) => ({ to: this.cell(holder, name, other), certain: true }));
    });
  }

  #usesOf(wiring: Wiring): Map<string, string[]> {
    let uses = this.#uses.get(wiring);
    if (!uses) {
      uses = new Map(wiring.parent && this.#usesOf(wiring.parent));
      for (const [name, used] of wiring.spec.uses ?? []) uses.set(name, [...(uses.get(name) ?? []), ...used]);
      this.#uses.set(wiring, uses);
    }
    return uses;
  }

  #objectEdges(object: Holder): Edge[] {
    const wiring = wiringOf(object);
    if (!wiring) return [];
    const fields = [...wiring.fields.values()].map((field) => this.cell(object, field.name, field));
    const parameters = wiring.parameters.flatMap((parameter) => this.sources(object[OWNER], parameter));
    return [
      ...fields.map((to) => ({ to, certain: valueOf(to) !== ABSENT })),
      ...parameters.map((to) => ({ to, certain: true })),
    ];
  }

  #cellEdges(cell: Cell): Edge[] {
    const { holder, field } = cell;
    const value = valueOf(cell);
    const held = isObject(value) ? [{ to: value, certain: true }] : [];
    if (field && noteOf(holder, field.slot)?.assigned) return held;
    if (!field || field.factory) return [...held, ...this.reads(cell)];
    if (isInjected(field)) return [...held, ...this.#suppliers(cell, field)];
    if (value !== ABSENT) return held;
    // No instance is at hand, so its class must tell what one uses.
    return dependenciesOf(field).flatMap((wanted) =>
      this.sources(holder, wanted).map((to) => ({ to, certain: isTransient(field) })),
    );
  }

  #suppliers(cell: Cell, field: Field): Edge[] {
    const bases = field.routes.flatMap(({ base, name }) => {
      const baseCell = this.cell(cell.holder, base);
      const value = valueOf(baseCell);
      return isObject(value) && has(value, name) ? [baseCell, this.cell(value, name)] : [baseCell];
    });
    return [...bases, ...this.sources(cell.holder[OWNER], field)].map((to) => ({ to, certain: true }));
  }
}

function fieldInEffect(holder: Holder, name: string): Field | undefined {
  const field = wiringOf(holder)?.named.get(name);
  return field && isInEffect(holder, field) ? field : undefined;
}

/** What a cell holds now, or `ABSENT`; for a fulfilled `@cached` promise, its value. */
export function valueOf({ holder, name, field }: Cell): unknown {
  if (field) return settled(peek(holder, field.slot));
  const own = Object.getOwnPropertyDescriptor(holder, name);
  return own && "value" in own ? own.value : ABSENT;
}

export function settled(value: unknown): unknown {
  const outcome = value instanceof Promise ? realm.outcomes.get(value) : undefined;
  return outcome?.state === "fulfilled" ? outcome.value : value;
}

/** All that a provider's class, and the classes it builds in turn, may ask of its owner. */
function dependenciesOf(provider: Field, seen = new Set<Wiring>()): DependencySpec[] {
  let wiring: Wiring | undefined;
  try {
    wiring = wiringOf((provider.builds!() as { prototype?: unknown } | undefined)?.prototype);
  } catch {
    // The class's file has not been evaluated, so no instance of it uses anything.
  }
  if (!wiring || seen.has(wiring)) return [];
  seen.add(wiring);
  const { fields, named, parameters } = wiring;
  const isAskedAbove = (wanted: DependencySpec): boolean => !keysOf(wanted).some((key) => named.has(key));
  const inner = [...fields.values()].flatMap((field) => (field.builds ? dependenciesOf(field, seen) : []));
  return [...parameters, ...[...fields.values()].filter(isInjected), ...inner.filter(isAskedAbove)];
}
