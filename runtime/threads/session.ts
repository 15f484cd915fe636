import type { Field } from "../engine/field.js";
import type { Instance } from "../engine/objects.js";
import type { Tree } from "../engine/state.js";
import { Classes } from "./data/classes.js";
import type { Row } from "./data/rows.js";
import type { Handle } from "./handle.js";
import { type Address, Heap } from "./store/heap.js";
import { Locks } from "./store/locks.js";
import { Roster } from "./store/roster.js";

/** One field of one object. */
export interface Member {
  readonly holder: Instance;
  readonly field: Field;
}

/** A member that is built once for all threads. */
export interface Cell extends Member {
  readonly session: Session;
  readonly lock: number;
}

/** What this thread has of one record. */
export interface Table {
  /** Parsed on demand, and dropped when every row has its value. */
  rows: readonly Row[] | undefined;
  readonly values: Map<number, unknown>;
}

/** One thread's side of a store: what `share` or `attach` began. */
export class Session {
  readonly handle: Handle;
  /** True where `share` was called. */
  readonly isOrigin: boolean;
  /** That of the shared module, which every object that is loaded joins. */
  readonly tree: Tree;
  readonly heap: Heap;
  readonly roster: Roster;
  readonly locks: Locks;
  readonly classes: Classes;

  /** The objects that have crossed, or can, so that a second mention is the same object everywhere. */
  readonly addresses = new Map<object, Address>();
  /** The typed arrays that were copied into the store. Weak, so that their memory is given back. */
  readonly moved = new WeakMap<object, Address>();
  /** The values that each thread gets from a member for itself: `Local` ones, and promises. */
  readonly sources = new WeakMap<object, Member>();
  /** More such members, whose values come without the guard seeing them. */
  readonly unwatched: Member[] = [];
  readonly cells = new Map<number, Cell>();
  /** The cells whose factories are on this thread's stack, outermost first. */
  readonly building: Cell[] = [];
  readonly #tables = new Map<number, Table>();

  constructor(handle: Handle, prototype: object, tree: Tree, isOrigin: boolean) {
    this.tree = tree;
    // A copy, since the ticket is for this thread alone.
    this.handle = { ...handle, ticket: 0 };
    this.isOrigin = isOrigin;
    this.heap = new Heap(handle.heap);
    this.roster = new Roster(handle.roster);
    this.locks = new Locks(handle.locks, this.roster, this.roster.identify(handle.id, handle.ticket));
    this.classes = new Classes(prototype);
  }

  tableOf(record: number): Table {
    let table = this.#tables.get(record);
    if (!table) this.#tables.set(record, (table = { rows: undefined, values: new Map() }));
    return table;
  }

  isRoot(holder: object): boolean {
    const address = this.addresses.get(holder);
    return address?.record === this.handle.root && address.row === 0;
  }
}
