import { disposerIn } from "../disposal/finalizer.js";
import { ABSENT, type Holder } from "../realm.js";
import { lineOf, ownerOf } from "../wiring/identity.js";
import {
  type Field,
  fieldNamed,
  isInjected,
  keysOf,
  prototypeBuiltBy,
  type Slot,
  wiringOf,
} from "../wiring/model.js";
import { has, isObject } from "../wiring/reflect.js";
import { builtBy, heldBy, isAssigned } from "./contents.js";
import { ANYTHING, askedBy, readsOf } from "./outline.js";

// Reads record nothing, to stay fast. Who uses whom is worked out on demand, from the slots and from
// what the plugins saw in the source. Nothing here runs user code.

// How sure it is that one thing uses another.
/** Code was handed `this`, and may have read anything. */
export const GUESSED = 0;
/** A module offers a member to whoever holds the module. */
const OFFERED = 1;
/** A field has not been read yet. */
const DECLARED = 2;
export const READ = 3;

/** One member of one object. */
export class Cell {
  readonly holder: Holder;
  readonly name: string;
  /** The open field, provider or `@cached` getter; none for a plain member. */
  readonly field: Field | undefined;
  /** What it holds, or `ABSENT`. */
  readonly value: unknown;
  readonly isAssigned: boolean;

  constructor(holder: Holder, name: string, field: Field | undefined) {
    this.holder = holder;
    this.name = name;
    this.field = field;
    this.value = heldBy(holder, name, field);
    this.isAssigned = !!field && isAssigned(holder, field.slot);
  }
}

/** A member, or a module or component as a whole. */
export type Node = Cell | Holder;

export type Edge<T = Node> = readonly [to: T, strength: number];

const edges = (nodes: readonly Node[], strength: number): Edge[] => nodes.map((to) => [to, strength]);
const wired = (value: unknown): Holder[] => (wiringOf(value) ? [value as Holder] : []);

/** Who uses whom among live objects, at one moment. */
export class Graph {
  readonly #cells = new Map<Holder, Map<Slot | Field, Cell>>();
  readonly #edges = new Map<Node, Edge[]>();

  /** The cell that `holder[name]` reads, or the cell of `field`, which a subclass may have hidden. */
  cell(holder: Holder, name: string, field = fieldNamed(holder, name)): Cell {
    const cells = this.#cells.get(holder) ?? new Map<Slot | Field, Cell>();
    const key = field ?? name;
    if (!cells.has(key)) this.#cells.set(holder, cells.set(key, new Cell(holder, name, field)));
    return cells.get(key)!;
  }

  /** What a node uses directly. */
  edges(node: Node): readonly Edge[] {
    if (!this.#edges.has(node))
      this.#edges.set(node, node instanceof Cell ? this.#ofCell(node) : this.#ofObject(node));
    return this.#edges.get(node)!;
  }

  /** The members that could answer for one of `keys`, up to the first that always does. A path ends in that one. */
  sources(owner: Holder | undefined, keys: readonly string[]): Cell[] {
    const cells: Cell[] = [];
    for (const source of lineOf(owner)) {
      for (const key of keys) {
        if (!has(source, key)) continue;
        const cell = this.cell(source, key);
        cells.push(cell);
        if (!cell.field?.optional || cell.value !== ABSENT) return cells;
      }
    }
    return [...cells, ...keys.flatMap((key) => this.#along(owner, key))];
  }

  #along(owner: Holder | undefined, path: string): Cell[] {
    const [, head, last] = /^(.*)\.(.*)$/s.exec(path) ?? [];
    const cells = last === undefined ? [] : this.sources(owner, [head!]);
    const value = cells.at(-1)?.value;
    return isObject(value) && has(value, last!) ? [...cells, this.cell(value, last!)] : cells;
  }

  #ofObject(object: Holder): Edge[] {
    const hasFinalizer = disposerIn(object);
    const members = [...wiringOf(object)!.fields.values()].map((field): Edge => {
      const to = this.cell(object, field.name, field);
      // A module only offers its fields, unless it has a finalizer that may use them.
      return [to, field.strategy && !hasFinalizer ? OFFERED : to.value === ABSENT ? DECLARED : READ];
    });
    return [...members, ...this.#arguments(ownerOf(object), object)];
  }

  #arguments(owner: Holder | undefined, instance: unknown): Edge[] {
    const parameters = wiringOf(instance)?.parameters ?? [];
    return edges(
      parameters.flatMap((parameter) => this.sources(owner, keysOf(parameter))),
      READ,
    );
  }

  #ofCell(cell: Cell): Edge[] {
    const { holder, field } = cell;
    const held = edges(wired(cell.value), READ);
    if (!field) return [...held, ...this.#reads(cell, READ)];
    if (isInjected(field))
      return cell.isAssigned ? held : [...held, ...edges(this.#suppliers(holder, field), READ)];

    const built = builtBy(holder, field);
    if (built !== ABSENT) {
      // An instance that has only parameters may not know its owner.
      const used = field.make ? this.#reads(cell, READ) : this.#arguments(holder, prototypeBuiltBy(field));
      return [...used, ...held, ...edges(wired(built), READ)];
    }
    if (cell.isAssigned) return held;
    // No instance is at hand, so the code or the class must tell what one uses.
    if (field.make) return this.#reads(cell, DECLARED);
    return edges(
      askedBy(field).flatMap((key) => this.sources(holder, [key])),
      DECLARED,
    );
  }

  /** The members that the code of a getter, method or initializer reads. */
  #reads({ holder, name, field }: Cell, strength: number): Edge[] {
    const wiring = wiringOf(holder);
    return readsOf(wiring, name).flatMap((used) => {
      if (used === ANYTHING) return edges([holder], GUESSED);
      if (used !== name) return this.#through(this.cell(holder, used), name, strength);
      // `super.x` inside `x` reaches the fields that `x` hides.
      const fields = [...wiring!.fields.values()].filter((other) => other.name === name);
      const hidden = field ? fields.slice(0, fields.indexOf(field)) : fields;
      return edges(
        hidden.map((other) => this.cell(holder, name, other)),
        strength,
      );
    });
  }

  /** A read by the getter `name`. If it reads a module with a member of that name, it likely passes that on. */
  #through(cell: Cell, name: string, strength: number): Edge[] {
    const namesakes = wired(cell.value).flatMap((other) => {
      const field = fieldNamed(other, name);
      return field && !isInjected(field) ? [this.cell(other, name, field)] : [];
    });
    return [[cell, strength], ...edges(namesakes, DECLARED)];
  }

  #suppliers(holder: Holder, field: Field): Cell[] {
    const bases = field.routes.flatMap(({ base, name }) => {
      const cell = this.cell(holder, base);
      const { value } = cell;
      return isObject(value) && has(value, name) ? [cell, this.cell(value, name)] : [cell];
    });
    return [...bases, ...this.sources(ownerOf(holder), keysOf(field))];
  }
}
