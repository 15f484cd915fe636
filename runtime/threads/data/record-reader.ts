import { UNIT, unitsFor } from "../store/heap.js";
import { type Primitive, Tag } from "./format.js";

/** Reads the bytes that a `RecordWriter` wrote, in place in the store. */
export class RecordReader {
  position = 0;
  readonly #values: DataView;
  readonly #text: Uint8Array;
  readonly #rowPositions: Float64Array;
  readonly #pageEnds: Float64Array;
  /** The pages of text that have been decoded. */
  readonly #pages: string[] = [];

  constructor([values, text, rowPositions, pageEnds]: readonly Uint8Array[]) {
    this.#values = new DataView(values!.buffer, values!.byteOffset, values!.length);
    this.#text = text!;
    this.#rowPositions = numbersIn(rowPositions!);
    this.#pageEnds = numbersIn(pageEnds!);
  }

  get rowCount(): number {
    return this.#rowPositions.length;
  }

  /** Moves to a row, and reads its tag. */
  beginRow(row: number): number {
    this.position = this.#rowPositions[row]!;
    return this.tag();
  }

  tag(): number {
    return this.#values.getUint8(this.position++);
  }

  integer(): number {
    this.position += 4;
    return this.#values.getInt32(this.position - 4, true);
  }

  /** Reads a value that the format says is a primitive of type `T`. */
  primitive<T extends Primitive = number>(): T {
    return this.primitiveAfter(this.tag()) as T;
  }

  primitiveAfter(tag: number): Primitive {
    switch (tag) {
      case Tag.INT32:
        return this.integer();
      case Tag.STRING:
        return this.#string();
      case Tag.FLOAT64:
        this.position += 8;
        return this.#values.getFloat64(this.position - 8, true);
      case Tag.ESCAPED_STRING:
        return JSON.parse(this.#string()) as string;
      case Tag.BIGINT:
        return BigInt(this.#string());
      case Tag.NULL:
        return null;
      case Tag.UNDEFINED:
        return undefined;
      default:
        return tag === Tag.TRUE;
    }
  }

  #string(): string {
    const page = this.integer();
    const start = this.#values.getUint16(this.position, true);
    const length = this.#values.getUint32(this.position + 2, true);
    this.position += 6;
    return (this.#pages[page] ??= this.#decodePage(page)).slice(start, start + length);
  }

  #decodePage(page: number): string {
    const start = unitsFor(this.#pageEnds[page - 1] ?? 0) * UNIT;
    // Browsers do not decode shared memory, so this copies it.
    const bytes = this.#text.slice(start, this.#pageEnds[page]);
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  }
}

const numbersIn = ({ buffer, byteOffset, length }: Uint8Array): Float64Array =>
  new Float64Array(buffer, byteOffset, length / Float64Array.BYTES_PER_ELEMENT);
