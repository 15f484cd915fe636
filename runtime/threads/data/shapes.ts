import type { Classes } from "./classes.js";
import type { ObjectType } from "./classify.js";
import type { Kind } from "./format.js";
import type { RecordReader } from "./record-reader.js";
import type { RecordWriter } from "./record-writer.js";

/** Data repeats a few shapes. Remembering all of them would cost memory where each object has its own. */
const REMEMBERED_SHAPES = 64;

interface WrittenShape {
  readonly type: ObjectType;
  readonly names: readonly string[];
  readonly descriptors: readonly PropertyDescriptor[];
  readonly position: number;
}

/** Writes the class and the property names of objects that look alike only once. */
export class ShapeWriter {
  readonly #writer: RecordWriter;
  readonly #recent: WrittenShape[] = [];
  #count = 0;

  constructor(writer: RecordWriter) {
    this.#writer = writer;
  }

  /** The position of a shape, which is written now if it is new. Call it between rows. */
  positionOf(type: ObjectType, names: readonly string[], descriptors: readonly PropertyDescriptor[]): number {
    for (const shape of this.#recent) if (matches(shape, type, names, descriptors)) return shape.position;
    const writer = this.#writer;
    const { position } = writer;
    this.#recent[this.#count++ % REMEMBERED_SHAPES] = { type, names, descriptors, position };
    writer.primitive(type.kind);
    writer.primitive(type.className);
    writer.primitive(names.length);
    for (let index = 0; index < names.length; index++) {
      writer.primitive(names[index]);
      writer.primitive(descriptors[index]!.enumerable);
    }
    return position;
  }
}

function matches(
  shape: WrittenShape,
  type: ObjectType,
  names: readonly string[],
  descriptors: readonly PropertyDescriptor[],
): boolean {
  if (shape.type !== type || shape.names.length !== names.length) return false;
  for (let index = 0; index < names.length; index++) {
    if (shape.names[index] !== names[index]) return false;
    if (shape.descriptors[index]!.enumerable !== descriptors[index]!.enumerable) return false;
  }
  return true;
}

export interface Property {
  readonly name: string;
  readonly enumerable: boolean;
  /** Whether an assignment is known to do the same as `defineProperty`, which is much slower. */
  isAssignable: boolean;
}

export interface Shape {
  readonly kind: Kind;
  /** `undefined` for the built-in class itself. */
  readonly prototype: object | null | undefined;
  readonly properties: readonly Property[];
}

/** Reads the shape at the reader's position. */
export function readShape(reader: RecordReader, classes: Classes): Shape {
  const kind = reader.primitive<Kind>();
  const className = reader.primitive<ObjectType["className"]>();
  const properties: Property[] = [];
  for (let count = reader.primitive(); count > 0; count--) {
    const name = reader.primitive<string>();
    properties.push({ name, enumerable: reader.primitive<boolean>(), isAssignable: false });
  }
  const prototype = typeof className === "string" ? classes.prototypeOf(className) : className;
  return { kind, prototype, properties };
}
