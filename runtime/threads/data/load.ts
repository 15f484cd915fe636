import { definitionOf } from "../../engine/definition.js";
import type { Instance } from "../../engine/objects.js";
import { read } from "../../engine/read.js";
import type { Session } from "../session.js";
import type { Address } from "../store/heap.js";
import { enrol } from "./enrol.js";
import { fill, makeShell } from "./objects.js";
import { makeReadOnly } from "./read-only.js";
import { isLink, linksOf, type ObjectRow, type Row, type Value } from "./rows.js";
import { bufferOf, makeView } from "./views.js";

/**
 * This thread's value for an address, made now if need be. No constructor runs.
 * `prepare` gets a new object when it has its data, and may still change it.
 */
export function load(
  session: Session,
  { record, row }: Address,
  prepare?: (object: Instance) => void,
): unknown {
  const table = session.tableOf(record);
  if (table.values.has(row)) return table.values.get(row);
  const rows = (table.rows ??= session.heap.rowsOf(record));
  const batch = new Batch(session, record, rows, row);
  try {
    batch.make(prepare);
  } catch (error) {
    batch.undo();
    throw error;
  }
  if (table.values.size === rows.length) table.rows = undefined;
  return table.values.get(row);
}

/** The rows that one row leads to, and that have no value in this thread yet. */
class Batch {
  readonly #session: Session;
  readonly #record: number;
  readonly #rows: readonly Row[];
  readonly #first: number;
  readonly #values: Map<number, unknown>;
  /** The objects that this batch has made, by row. */
  readonly #made = new Map<number, object>();

  constructor(session: Session, record: number, rows: readonly Row[], first: number) {
    this.#session = session;
    this.#record = record;
    this.#rows = rows;
    this.#first = first;
    this.#values = session.tableOf(record).values;
  }

  make(prepare: ((object: Instance) => void) | undefined): void {
    const indices = this.#reach();
    for (const index of indices) if (!this.#values.has(index)) this.#begin(index);

    // A member's value may take user code to build, which must find everything else in place.
    const late: (() => void)[] = [];
    const source = {
      tree: this.#session.tree,
      valueOf: (value: Value) => this.#valueOf(value),
      isLate: (value: Value) => this.#isLate(value),
      late,
    };
    for (const [object, row] of this.#objects()) fill(object, row, source);
    prepare?.(this.#made.get(this.#first) as Instance);
    for (const [index, object] of this.#made) {
      enrol(this.#session, { record: this.#record, row: index }, this.#rows[index]!, object);
    }
    for (const finish of late) finish();
    this.#valueOf([this.#first]);
    for (const [object, [, kind]] of this.#objects()) makeReadOnly(object, kind);
  }

  /** Forgets the objects of a batch that failed, so that no read finds one half made. */
  undo(): void {
    for (const [index, object] of this.#made) {
      this.#values.delete(index);
      this.#session.addresses.delete(object);
    }
  }

  #reach(): Set<number> {
    const indices = new Set([this.#first]);
    for (const index of indices) {
      const row = this.#rows[index]!;
      if (row[0] === "earlier") this.#values.set(index, load(this.#session, { record: row[1], row: row[2] }));
      for (const [next] of linksOf(row)) if (!this.#values.has(next)) indices.add(next);
    }
    return indices;
  }

  #begin(index: number): void {
    const row = this.#rows[index]!;
    if (row[0] === "primitive") this.#values.set(index, row[1]);
    else if (row[0] === "buffer") this.#values.set(index, bufferOf(this.#session, row[1]));
    else if (row[0] === "view") this.#made.set(index, makeView(this.#session, this.#record, row));
    else if (row[0] === "object") this.#made.set(index, makeShell(row, this.#session.classes));
  }

  *#objects(): Iterable<[Instance, ObjectRow]> {
    for (const [index, object] of this.#made) {
      const row = this.#rows[index]!;
      if (row[0] === "object") yield [object as Instance, row];
    }
  }

  #isLate(value: Value): boolean {
    return isLink(value) && this.#rows[value[0]]![0] === "member";
  }

  #valueOf(value: Value): unknown {
    if (!isLink(value)) return value;
    const [index] = value;
    const row = this.#rows[index]!;
    if (row[0] === "member" && !this.#values.has(index)) {
      const holder = this.#valueOf(row[1]) as Instance;
      this.#values.set(index, read(holder, definitionOf(holder)!.fields[row[2]]!));
    }
    return this.#made.get(index) ?? this.#values.get(index);
  }
}
