import { UNIT, unitsFor } from "../store/heap.js";
import { type Primitive, Tag } from "./format.js";

const FIRST_CHUNK_BYTES = 256;
const LARGEST_CHUNK_BYTES = 65_536;
/** The longest value is a string: a tag, a page, an offset and a length. */
const LONGEST_VALUE_BYTES = 11;
/** Strings are joined into pages of about this length, because each call of `TextEncoder` is slow. */
const PAGE_LENGTH = 16_384;

/**
 * Collects the bytes of one record outside the JavaScript heap, until they are copied into the store.
 * Each piece begins at a whole unit, because an unaligned copy to shared memory goes byte by byte.
 */
export class RecordWriter {
  readonly #checkSize: (bytes: number) => void;
  readonly #rowPositions: number[] = [];

  readonly #chunks: Uint8Array[] = [];
  #chunk = new DataView(new ArrayBuffer(FIRST_CHUNK_BYTES));
  #chunkBytes = FIRST_CHUNK_BYTES;
  #chunkPosition = 0;
  #offset = 0;

  readonly #pages: Uint8Array[] = [];
  readonly #pageEnds: number[] = [];
  #pageStrings: string[] = [];
  #pageLength = 0;
  #textBytes = 0;

  /** `checkSize` is called as the record grows, and throws to stop a record that cannot fit. */
  constructor(checkSize: (bytes: number) => void) {
    this.#checkSize = checkSize;
  }

  get position(): number {
    return this.#chunkPosition + this.#offset;
  }

  /** Gives the next row number. Rows may then be written in any order, but one at a time. */
  addRow(): number {
    return this.#rowPositions.push(0) - 1;
  }

  beginRow(row: number, tag: number): void {
    this.#rowPositions[row] = this.position;
    this.tag(tag);
  }

  /** Writes one byte, and makes room for the rest of a value. */
  tag(tag: number): void {
    if (this.#offset + LONGEST_VALUE_BYTES > this.#chunkBytes) this.#nextChunk();
    this.#chunk.setUint8(this.#offset++, tag);
  }

  /** Writes a tag and an integer. */
  tagged(tag: number, integer: number): void {
    this.tag(tag);
    this.#chunk.setInt32(this.#offset, integer, true);
    this.#offset += 4;
  }

  primitive(value: Primitive): void {
    if (typeof value === "number") this.#number(value);
    else if (typeof value === "string") {
      if (value.isWellFormed()) this.#text(Tag.STRING, value);
      else this.#text(Tag.ESCAPED_STRING, JSON.stringify(value));
    } else if (typeof value === "bigint") this.#text(Tag.BIGINT, String(value));
    else if (typeof value === "boolean") this.tag(value ? Tag.TRUE : Tag.FALSE);
    else this.tag(value === null ? Tag.NULL : Tag.UNDEFINED);
  }

  /** The sections of the record, in the order that `RecordReader` expects. Each is a list of pieces. */
  finish(): Uint8Array[][] {
    this.#chunks.push(new Uint8Array(this.#chunk.buffer, 0, this.#offset));
    this.#endPage();
    return [this.#chunks, this.#pages, [bytesOf(this.#rowPositions)], [bytesOf(this.#pageEnds)]];
  }

  #number(value: number): void {
    if (Object.is(value | 0, value)) return this.tagged(Tag.INT32, value);
    this.tag(Tag.FLOAT64);
    this.#chunk.setFloat64(this.#offset, value, true);
    this.#offset += 8;
  }

  #text(tag: number, text: string): void {
    if (this.#pageLength + text.length > PAGE_LENGTH) {
      this.#endPage();
      this.#checkSize(this.position + this.#textBytes + text.length);
    }
    this.tagged(tag, this.#pages.length);
    this.#chunk.setUint16(this.#offset, this.#pageLength, true);
    this.#chunk.setUint32(this.#offset + 2, text.length, true);
    this.#offset += 6;
    this.#pageStrings.push(text);
    this.#pageLength += text.length;
  }

  #endPage(): void {
    const page = new TextEncoder().encode(this.#pageStrings.join(""));
    this.#pages.push(page);
    this.#pageEnds.push(this.#textBytes + page.length);
    this.#textBytes += unitsFor(page.length) * UNIT;
    this.#pageStrings = [];
    this.#pageLength = 0;
  }

  /** Ends the chunk at a whole unit, and carries the bytes after that over to a new one. */
  #nextChunk(): void {
    this.#checkSize(this.position + this.#textBytes);
    const written = new Uint8Array(this.#chunk.buffer, 0, this.#offset);
    const end = this.#offset - (this.#offset % UNIT);
    this.#chunks.push(written.subarray(0, end));
    this.#chunkPosition += end;
    this.#offset -= end;
    this.#chunkBytes = Math.min(this.#chunkBytes * 4, LARGEST_CHUNK_BYTES);
    const next = new Uint8Array(this.#chunkBytes);
    next.set(written.subarray(end));
    this.#chunk = new DataView(next.buffer);
  }
}

const bytesOf = (numbers: readonly number[]): Uint8Array => new Uint8Array(new Float64Array(numbers).buffer);
