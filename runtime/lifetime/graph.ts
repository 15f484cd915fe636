import { ABSENT, type Holder, OWNER } from "../realm.js";
import { has, isObject } from "../wiring/members.js";
import { type Field, isInjected, keysOf } from "../wiring/model.js";
import { builtBy, fieldNamed, heldBy, isAssigned, wiringIn } from "./contents.js";
import { disposerIn } from "./finalizer.js";
import { type Edge, Strength } from "./order.js";
import { ANYTHING, askedBy, outlineOf } from "./outline.js";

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

  /** What it holds now, or `ABSENT`. */
  get value(): unknown {
    return heldBy(this.holder, this.name, this.field);
  }

  get isAssigned(): boolean {
    return !!this.field && isAssigned(this.holder, this.field.slot);
  }
}

/** A member, or a module or component as a whole. */
export type Node = Cell | Holder;

const edges = (nodes: readonly Node[], strength: Strength): Edge<Node>[] =>
  nodes.map((to) => ({ to, strength }));
const wired = (value: unknown): Holder[] => (wiringIn(value) ? [value as Holder] : []);

/** Who uses whom among live objects, at one moment. */
export class Graph {
  readonly #cells = new Map<Holder, Map<string | symbol, Cell>>();
  readonly #edges = new Map<Node, Edge<Node>[]>();

  /** The cell that `holder[name]` reads, or the cell of `field`, which a subclass may have hidden. */
  cell(holder: Holder, name: string, field = fieldNamed(holder, name)): Cell {
    const cells = this.#cells.get(holder) ?? new Map<string | symbol, Cell>();
    const key = field?.slot ?? name;
    if (!cells.has(key)) this.#cells.set(holder, cells.set(key, new Cell(holder, name, field)));
    return cells.get(key)!;
  }

  /** What a node uses directly. */
  edges(node: Node): readonly Edge<Node>[] {
    let found = this.#edges.get(node);
    if (!found)
      this.#edges.set(node, (found = node instanceof Cell ? this.#ofCell(node) : this.#ofObject(node)));
    return found;
  }

  /** The members that could answer for one of `keys`, up to the first that always does. */
  sources(owner: Holder | undefined, keys: readonly string[]): Cell[] {
    const cells: Cell[] = [];
    for (; owner; owner = owner[OWNER]) {
      for (const key of keys) {
        if (!has(owner, key)) continue;
        const cell = this.cell(owner, key);
        cells.push(cell);
        if (!cell.field?.optional || cell.value !== ABSENT) return cells;
      }
    }
    return cells;
  }

  #ofObject(object: Holder): Edge<Node>[] {
    const { fields, parameters } = wiringIn(object)!;
    const hasFinalizer = disposerIn(object) !== undefined;
    const members = [...fields.values()].map((field): Edge<Node> => {
      const to = this.cell(object, field.name, field);
      // A module only offers its fields, unless it has a finalizer that may use them.
      if (field.strategy && !hasFinalizer) return { to, strength: Strength.OFFERED };
      return { to, strength: to.value === ABSENT ? Strength.DECLARED : Strength.READ };
    });
    const given = parameters.flatMap((parameter) => this.sources(object[OWNER], keysOf(parameter)));
    return [...members, ...edges(given, Strength.READ)];
  }

  #ofCell(cell: Cell): Edge<Node>[] {
    const { holder, field } = cell;
    const held = edges(wired(cell.value), Strength.READ);
    if (!field) return [...held, ...this.#reads(cell, Strength.READ)];
    if (isInjected(field))
      return cell.isAssigned ? held : [...held, ...edges(this.#suppliers(holder, field), Strength.READ)];

    const built = builtBy(holder, field);
    if (built !== ABSENT) {
      const read = field.factory ? this.#reads(cell, Strength.READ) : [];
      return [...held, ...edges(wired(built), Strength.READ), ...read];
    }
    if (cell.isAssigned) return held;
    if (field.factory) return this.#reads(cell, Strength.DECLARED);
    // No instance is at hand, so its class must tell what one uses.
    const asked = askedBy(field).flatMap((key) => this.sources(holder, [key]));
    return edges(asked, Strength.DECLARED);
  }

  /** The members that the code of a getter, method or initializer reads. */
  #reads({ holder, name, field }: Cell, strength: Strength): Edge<Node>[] {
    const wiring = wiringIn(holder);
    if (!wiring) return [];
    const outline = outlineOf(wiring);
    return outline.reads(name).flatMap((used) => {
      if (used === ANYTHING) return edges([holder], Strength.GUESSED);
      if (used !== name) return this.#through(this.cell(holder, used), name, strength);
      // `super.x` inside `x` reaches the fields that `x` hides.
      const fields = outline.fields(name);
      const hidden = field ? fields.slice(0, fields.indexOf(field)) : fields;
      const cells = hidden.map((other) => this.cell(holder, name, other));
      return edges(cells, strength);
    });
  }

  /** A read by the getter `name`. If it reads a module with a member of that name, it likely passes that on. */
  #through(cell: Cell, name: string, strength: Strength): Edge<Node>[] {
    const namesakes = wired(cell.value).flatMap((other) => {
      const field = fieldNamed(other, name);
      return field && !isInjected(field) ? [this.cell(other, name, field)] : [];
    });
    return [{ to: cell, strength }, ...edges(namesakes, Strength.DECLARED)];
  }

  #suppliers(holder: Holder, field: Field): Cell[] {
    const bases = field.routes.flatMap(({ base, name }) => {
      const cell = this.cell(holder, base);
      const { value } = cell;
      return isObject(value) && has(value, name) ? [cell, this.cell(value, name)] : [cell];
    });
    return [...bases, ...this.sources(holder[OWNER], keysOf(field))];
  }
}
