import type { Session } from "../session.js";
import { UNIT, unitsFor } from "../store/heap.js";
import { anatomyOf } from "./anatomy.js";
import type { Memory, ViewRow } from "./rows.js";

// A buffer can reach another thread only in a message. Those that exist at `share` travel in the
// handle. Any other view has its bytes copied into the heap, once, and is replaced by a view of those.

type ViewClass = new (buffer: SharedArrayBuffer, byteOffset: number, length: number) => ArrayBufferView;

export const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/** The global name of a view's class; none for a subclass, which another thread could not make. */
export function viewTypeOf(view: ArrayBufferView): string | undefined {
  if (globalThis.Buffer?.isBuffer(view)) return "Buffer";
  return anatomyOf(Object.getPrototypeOf(view) as object).isBuiltIn ? tagOf(view) : undefined;
}

export function viewRow(view: ArrayBufferView, memory: Memory, byteOffset: number): ViewRow {
  const length = "length" in view ? (view.length as number) : view.byteLength;
  return ["view", viewTypeOf(view)!, memory, byteOffset, length];
}

export function bufferOf({ handle }: Session, memory: Memory): SharedArrayBuffer {
  return typeof memory === "number" ? handle.buffers[memory]! : handle.heap;
}

export function makeView(
  session: Session,
  record: number,
  [, type, memory, offset, length]: ViewRow,
): ArrayBufferView {
  const buffer = bufferOf(session, memory);
  const byteOffset = offset + (memory === "record" ? session.heap.arraysOf(record) : 0);
  if (type === "Buffer") return Buffer.from(buffer, byteOffset, length);
  return new (globalThis as unknown as Record<string, ViewClass>)[type]!(buffer, byteOffset, length);
}

/** Lays out the bytes that `views` cover. Views of one buffer keep their distance, so those that overlap still do. */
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
