const PAGE = 65_536;

/** A shared buffer that starts small. Address space is reserved for the rest, but no memory. */
export function growable(maxBytes: number): SharedArrayBuffer {
  // Views that track the length need a whole number of their elements.
  const maxByteLength = maxBytes - (maxBytes % 16);
  return new SharedArrayBuffer(Math.min(PAGE, maxByteLength), { maxByteLength });
}

/** Makes `buffer` at least `bytes` long, and tells whether it can be. */
export function growTo(buffer: SharedArrayBuffer, bytes: number): boolean {
  if (bytes <= buffer.byteLength) return true;
  if (bytes > buffer.maxByteLength) return false;
  try {
    buffer.grow(Math.min(Math.ceil(bytes / PAGE) * PAGE, buffer.maxByteLength));
  } catch {
    // Another thread has grown it further, or the system has no memory left.
  }
  return bytes <= buffer.byteLength;
}

/** Allocates zeroed units of a shared buffer without a lock, and never frees them. Its first word counts them. */
export class Arena {
  readonly buffer: SharedArrayBuffer;
  /** The whole buffer, however far any thread grows it. */
  readonly words: Int32Array;
  readonly #unitBytes: number;

  constructor(buffer: SharedArrayBuffer, unitBytes: number) {
    this.buffer = buffer;
    this.words = new Int32Array(buffer);
    this.#unitBytes = unitBytes;
  }

  /** The last unit that was allocated. */
  get last(): number {
    return Atomics.load(this.words, 0);
  }

  /** The first of `count` new units, if there is room. */
  allocate(count: number): number | undefined {
    for (;;) {
      const { last } = this;
      // Growing comes first, so that no counted unit lies outside the buffer if this thread dies here.
      if (!growTo(this.buffer, (last + 1 + count) * this.#unitBytes)) return undefined;
      if (Atomics.compareExchange(this.words, 0, last, last + count) === last) return last + 1;
    }
  }
}
