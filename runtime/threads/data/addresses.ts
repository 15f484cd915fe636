import { type Address, type Heap, MAX_ROWS } from "../store/heap.js";
import { RecordReader } from "./record-reader.js";

/** This thread's objects for the rows of one record. */
export interface Table {
  /** The id of row 0. An object's id is this plus its row. Ids have no meaning in other threads. */
  readonly firstId: number;
  /** 0 while the record is being encoded. */
  record: number;
  /** By row. A row that this thread has not decoded has no object. */
  objects: (object | undefined)[];
  reader: RecordReader | undefined;
}

/**
 * Maps shared objects to their addresses and back, so that each is one object in this thread however it is
 * reached. An object costs one map entry and one array element, which is why addresses are kept as numbers.
 */
export class Addresses {
  readonly #heap: Heap;
  readonly #ids = new Map<object, number>();
  /** Lists of the ids of decoded objects that are not in `#ids` yet. */
  readonly #unindexed: (readonly number[])[] = [];
  readonly #tables: Table[] = [];
  readonly #tablesByRecord = new Map<number, Table>();

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  has(object: object): boolean {
    return this.idOf(object) !== undefined;
  }

  idOf(object: object): number | undefined {
    while (this.#unindexed.length > 0) this.#index(this.#unindexed.pop()!);
    return this.#ids.get(object);
  }

  objectAt(id: number): object | undefined {
    const { objects, firstId } = this.tableAt(id);
    return objects[id - firstId];
  }

  tableAt(id: number): Table {
    return this.#tables[Math.floor(id / MAX_ROWS)]!;
  }

  addressAt(id: number): Address {
    const { record, firstId } = this.tableAt(id);
    return { record, row: id - firstId };
  }

  add(table: Table, row: number, object: object): void {
    table.objects[row] = object;
    this.#ids.set(object, table.firstId + row);
  }

  /** Adds objects that are already in their tables. A thread that only reads never pays for their map entries. */
  addDecoded(ids: readonly number[]): void {
    this.#unindexed.push(ids);
  }

  remove(table: Table, row: number): void {
    this.#ids.delete(table.objects[row]!);
    table.objects[row] = undefined;
  }

  /** A table for a record that is about to be encoded. It ends in `commit` or in `discard`. */
  newTable(): Table {
    const table = { firstId: this.#tables.length * MAX_ROWS, record: 0, objects: [], reader: undefined };
    this.#tables.push(table);
    return table;
  }

  commit(table: Table, record: number): void {
    table.record = record;
    this.#tablesByRecord.set(record, table);
  }

  discard(table: Table): void {
    for (const object of table.objects) if (object) this.#ids.delete(object);
    table.objects = [];
    if (this.#tables.at(-1) === table) this.#tables.pop();
  }

  /** The table of a record in the store, with a reader. */
  open(record: number): Table {
    let table = this.#tablesByRecord.get(record);
    if (!table) this.commit((table = this.newTable()), record);
    if (!table.reader) {
      table.reader = new RecordReader(this.#heap.sectionsOf(record));
      table.objects.length = table.reader.rowCount;
    }
    return table;
  }

  #index(ids: readonly number[]): void {
    for (const id of ids) {
      const object = this.objectAt(id);
      if (object) this.#ids.set(object, id);
    }
  }
}
