import type { Session } from "../session.js";
import { UNIT, unitsFor } from "../store/heap.js";
import type { Table } from "./addresses.js";
import { type Memory, RowTag } from "./format.js";
import { inspectPrototype } from "./prototypes.js";
import type { RecordWriter } from "./record-writer.js";

// A view is a typed array, a `DataView` or a `Buffer`. A buffer can reach another thread only in a message,
// so the shared buffers that exist at `share` travel in the handle. The bytes of any other view are copied
// into the heap once, and the view is replaced by a view of the copy.

type ViewClass = new (buffer: SharedArrayBuffer, byteOffset: number, length: number) => ArrayBufferView;

export const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/** The global name of a view's class. A subclass has none, because another thread could not create it. */
export function viewTypeOf(view: ArrayBufferView): string | undefined {
  if (globalThis.Buffer?.isBuffer(view)) return "Buffer";
  return inspectPrototype(Object.getPrototypeOf(view) as object).isBuiltIn ? tagOf(view) : undefined;
}

/** Where other threads find `buffer`, if they can. With `mayAdd`, a shared buffer is added to the handle. */
export function memoryOf({ handle }: Session, buffer: ArrayBufferLike, mayAdd = false): Memory | undefined {
  if (buffer === handle.heap) return "heap";
  if (tagOf(buffer) !== "SharedArrayBuffer") return undefined;
  const index = handle.buffers.indexOf(buffer as SharedArrayBuffer);
  if (index >= 0) return index;
  return mayAdd ? handle.buffers.push(buffer as SharedArrayBuffer) - 1 : undefined;
}

export function bufferOf({ handle }: Session, memory: Memory): SharedArrayBuffer {
  return typeof memory === "number" ? handle.buffers[memory]! : handle.heap;
}

export function writeView(
  writer: RecordWriter,
  row: number,
  view: ArrayBufferView,
  memory: Memory,
  byteOffset: number,
): void {
  const length = "length" in view ? (view.length as number) : view.byteLength;
  writer.beginRow(row, RowTag.VIEW);
  for (const value of [viewTypeOf(view), memory, byteOffset, length]) writer.primitive(value);
}

/** Reads the rest of a view's row. */
export function readView(session: Session, table: Table): ArrayBufferView {
  const reader = table.reader!;
  const type = reader.primitive<string>();
  const memory = reader.primitive<Memory>();
  const byteOffset = reader.primitive() + (memory === "record" ? session.heap.arraysOf(table.record) : 0);
  const length = reader.primitive();
  const buffer = bufferOf(session, memory);
  if (type === "Buffer") return Buffer.from(buffer, byteOffset, length);
  return new (globalThis as unknown as Record<string, ViewClass>)[type]!(buffer, byteOffset, length);
}

/** Lays out the bytes that `views` cover. Views of one buffer keep their relative offsets, and so their overlaps. */
export function pack(views: Iterable<ArrayBufferView>): {
  arrays: Map<number, Uint8Array>;
  arrayBytes: number;
  offsets: Map<ArrayBufferView, number>;
} {
  const byBuffer = new Map<ArrayBufferLike, ArrayBufferView[]>();
  for (const view of views) {
    if (!byBuffer.has(view.buffer)) byBuffer.set(view.buffer, []);
    byBuffer.get(view.buffer)!.push(view);
  }
  const arrays = new Map<number, Uint8Array>();
  const offsets = new Map<ArrayBufferView, number>();
  let arrayBytes = 0;
  for (const [buffer, group] of byBuffer) {
    const first = group.reduce((least, view) => Math.min(least, view.byteOffset), Infinity);
    const end = group.reduce((most, view) => Math.max(most, view.byteOffset + view.byteLength), 0);
    // Each view keeps its alignment.
    const start = first - (first % UNIT);
    if (end > start) arrays.set(arrayBytes, new Uint8Array(buffer, start, end - start));
    for (const view of group) offsets.set(view, arrayBytes + view.byteOffset - start);
    arrayBytes += unitsFor(end - start) * UNIT;
  }
  return { arrays, arrayBytes, offsets };
}
