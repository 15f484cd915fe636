import { Arena } from "./arena.js";

// Each published value is one record. A record never changes, and nothing points to it until it is complete:
//
//   header     the record's first lock, where its sections begin, and the length of each
//   arrays     the bytes of its typed arrays, which every thread views in place
//   entries    what a ready lock points to: a record, and a row with flags
//   sections   the encoded data, which `data/format.ts` describes

/** Positions in the heap count in units of this many bytes, which aligns typed arrays of every kind. */
export const UNIT = 8;

/**
 * The most rows that a store holds: one for each object, each provider's value and each instance's owner. Every
 * thread may decode all of them, and this many small objects fit into a default JavaScript heap.
 */
export const MAX_ROWS = 5_000_000;
/** The arena leaves this word of its first unit unused. */
const ROW_COUNT_WORD = 1;

const SECTION_COUNT = 4;
const HEADER_UNITS = 1 + SECTION_COUNT;

const IS_PROMISE = 1;
const NEEDS_DISPOSAL = 2;
const FLAG_BITS = 2;

/** Identifies one value in every thread. */
export interface Address {
  readonly record: number;
  readonly row: number;
}

/** The value of a provider. */
export interface Entry extends Address {
  readonly isPromise: boolean;
  readonly needsDisposal: boolean;
}

/** A record that is not in the store yet. */
export interface Draft {
  /** Each section is a list of pieces. Each piece is stored from the start of a unit. */
  readonly sections: readonly (readonly Uint8Array[])[];
  /** Bytes to copy, by their offset among the record's arrays. */
  readonly arrays: ReadonlyMap<number, Uint8Array>;
  readonly arrayBytes: number;
  readonly entries: readonly Omit<Entry, "record">[];
}

export interface Written {
  readonly record: number;
  /** The other entries follow it. */
  readonly firstEntry: number;
}

export const unitsFor = (bytes: number): number => Math.ceil(bytes / UNIT);

/** The shared memory that holds a store's records. */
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

  get freeRows(): number {
    return MAX_ROWS - Atomics.load(this.#arena.words, ROW_COUNT_WORD);
  }

  /** Counts rows against `MAX_ROWS`, and tells whether they fit. */
  reserveRows(count: number): boolean {
    const fits = Atomics.add(this.#arena.words, ROW_COUNT_WORD, count) + count <= MAX_ROWS;
    if (!fits) Atomics.sub(this.#arena.words, ROW_COUNT_WORD, count);
    return fits;
  }

  /** Copies a record into the heap, if there is room. */
  write({ sections, arrays, arrayBytes, entries }: Draft): Written | undefined {
    const lengths = sections.map((pieces) =>
      pieces.reduce((sum, { length }) => sum + unitsFor(length) * UNIT, 0),
    );
    const entriesAt = HEADER_UNITS + unitsFor(arrayBytes);
    const sectionsAt = entriesAt + entries.length;
    const record = this.#arena.allocate(lengths.reduce((sum, length) => sum + length / UNIT, sectionsAt));
    if (record === undefined) return undefined;

    this.#words(record)[1] = record + sectionsAt;
    this.#sectionLengths(record).set(lengths);
    for (const [offset, bytes] of arrays)
      this.#bytes(this.arraysOf(record) + offset, bytes.length).set(bytes);
    entries.forEach(({ row, isPromise, needsDisposal }, index) => {
      const flags = (isPromise ? IS_PROMISE : 0) | (needsDisposal ? NEEDS_DISPOSAL : 0);
      this.#words(record + entriesAt + index).set([record, (row << FLAG_BITS) | flags]);
    });
    this.sectionsOf(record).forEach((section, index) => {
      let offset = 0;
      for (const piece of sections[index]!) {
        section.subarray(offset).set(piece);
        offset += unitsFor(piece.length) * UNIT;
      }
    });
    return { record, firstEntry: record + entriesAt };
  }

  setFirstLock(record: number, lock: number): void {
    this.#words(record)[0] = lock;
  }

  firstLockOf(record: number): number {
    return this.#words(record)[0]!;
  }

  /** The byte offset of a record's arrays. */
  arraysOf(record: number): number {
    return (record + HEADER_UNITS) * UNIT;
  }

  sectionsOf(record: number): Uint8Array[] {
    let unit = this.#words(record)[1]!;
    return Array.from(this.#sectionLengths(record), (length) => {
      const section = this.#bytes(unit * UNIT, length);
      unit += length / UNIT;
      return section;
    });
  }

  entryAt(entry: number): Entry {
    const [record, packed] = this.#words(entry);
    return {
      record: record!,
      row: packed! >>> FLAG_BITS,
      isPromise: (packed! & IS_PROMISE) !== 0,
      needsDisposal: (packed! & NEEDS_DISPOSAL) !== 0,
    };
  }

  /** The two 32-bit words of a unit. */
  #words(unit: number): Uint32Array {
    return new Uint32Array(this.buffer, unit * UNIT, 2);
  }

  #sectionLengths(record: number): Float64Array {
    return new Float64Array(this.buffer, (record + 1) * UNIT, SECTION_COUNT);
  }

  #bytes(offset: number, count: number): Uint8Array {
    return new Uint8Array(this.buffer, offset, count);
  }
}
