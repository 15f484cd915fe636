import { parse, stringify } from "devalue";
import type { Row } from "../data/rows.js";
import { Arena } from "./arena.js";

// Each publication writes one record, which never changes and which nothing points to until it is whole:
//
//   header    where the text is, its length in bytes, and the first of the record's locks
//   arrays    the bytes of its typed arrays, which every thread views in place
//   entries   what ready locks point to: a record, and a row with flags
//   text      its rows

/** Typed arrays of every kind are aligned at this, and pointers count in it. */
export const UNIT = 8;
const HEADER_UNITS = 2;

const IS_PROMISE = 1;
const NEEDS_DISPOSAL = 2;
const FLAG_BITS = 2;

/** Names one value in every thread. */
export interface Address {
  readonly record: number;
  readonly row: number;
}

/** The value of a provider. */
export interface Entry extends Address {
  readonly isPromise: boolean;
  readonly needsDisposal: boolean;
}

export interface Draft {
  readonly rows: readonly Row[];
  /** Bytes to copy, by their offset among the record's arrays. */
  readonly arrays: ReadonlyMap<number, Uint8Array>;
  readonly arrayBytes: number;
  readonly entries: readonly Omit<Entry, "record">[];
}

export const unitsFor = (bytes: number): number => Math.ceil(bytes / UNIT);

export class Heap {
  readonly buffer: SharedArrayBuffer;
  readonly #arena: Arena;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.#arena = new Arena(buffer, UNIT);
  }

  get freeBytes(): number {
    return this.buffer.maxByteLength - (this.#arena.last + 1) * UNIT;
  }

  /** Gives the new record and its first entry, which the others follow; or the bytes that found no room. */
  write({ rows, arrays, arrayBytes, entries }: Draft): { record: number; firstEntry: number } | number {
    const text = new TextEncoder().encode(stringify(rows));
    const entriesAt = HEADER_UNITS + unitsFor(arrayBytes);
    const textAt = entriesAt + entries.length;
    const units = textAt + unitsFor(text.length);
    const record = this.#arena.allocate(units);
    if (record === undefined) return units * UNIT;

    this.#words(record, 2).set([record + textAt, text.length]);
    for (const [offset, bytes] of arrays)
      this.#bytes(this.arraysOf(record) + offset, bytes.length).set(bytes);
    entries.forEach(({ row, isPromise, needsDisposal }, index) => {
      const flags = (isPromise ? IS_PROMISE : 0) | (needsDisposal ? NEEDS_DISPOSAL : 0);
      this.#words(record + entriesAt + index, 2).set([record, (row << FLAG_BITS) | flags]);
    });
    this.#bytes((record + textAt) * UNIT, text.length).set(text);
    return { record, firstEntry: record + entriesAt };
  }

  setFirstLock(record: number, lock: number): void {
    this.#words(record, 3)[2] = lock;
  }

  firstLockOf(record: number): number {
    return this.#words(record, 3)[2]!;
  }

  /** The byte offset of a record's arrays. */
  arraysOf(record: number): number {
    return (record + HEADER_UNITS) * UNIT;
  }

  rowsOf(record: number): Row[] {
    const [textAt, length] = this.#words(record, 2);
    // Browsers do not decode shared memory, hence the copy.
    return parse(new TextDecoder().decode(this.#bytes(textAt! * UNIT, length!).slice())) as Row[];
  }

  entryAt(entry: number): Entry {
    const [record, packed] = this.#words(entry, 2);
    return {
      record: record!,
      row: packed! >>> FLAG_BITS,
      isPromise: (packed! & IS_PROMISE) !== 0,
      needsDisposal: (packed! & NEEDS_DISPOSAL) !== 0,
    };
  }

  #words(unit: number, count: number): Uint32Array {
    return new Uint32Array(this.buffer, unit * UNIT, count);
  }

  #bytes(offset: number, count: number): Uint8Array {
    return new Uint8Array(this.buffer, offset, count);
  }
}
