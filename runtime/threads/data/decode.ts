import { definitionOf } from "../../engine/definition.js";
import type { Field } from "../../engine/field.js";
import { extend, stateOf } from "../../engine/instances.js";
import type { Instance } from "../../engine/objects.js";
import { read } from "../../engine/read.js";
import { key as stateKey } from "../../engine/state.js";
import { assignInState } from "../../engine/write.js";
import type { Session } from "../session.js";
import type { Address } from "../store/heap.js";
import type { Table } from "./addresses.js";
import { type Kind, type Memory, RowTag, Tag } from "./format.js";
import { makeReadOnly } from "./read-only.js";
import type { RecordReader } from "./record-reader.js";
import { type Property, readShape, type Shape } from "./shapes.js";
import { bufferOf, readView } from "./views.js";

/**
 * This thread's value for an address. Objects that the thread does not have yet are created, without their
 * constructors. `prepare` gets the value when it has its data, and may still change it.
 */
export function decode(session: Session, address: Address, prepare?: (object: Instance) => void): unknown {
  const decoder = new Decoder(session);
  try {
    return decoder.decode(address, prepare);
  } catch (error) {
    decoder.undo();
    throw error;
  }
}

/** Stands for the value of a field. Reading it may run user code, so that waits until all objects are filled. */
class Deferred {
  readonly #instance: unknown;
  readonly #index: number;

  constructor(instance: unknown, index: number) {
    this.#instance = instance;
    this.#index = index;
  }

  static is(value: unknown): value is Deferred {
    return typeof value === "object" && value !== null && #index in value;
  }

  static resolve(value: unknown): unknown {
    if (!Deferred.is(value)) return value;
    const instance = Deferred.resolve(value.#instance) as Instance;
    return read(instance, definitionOf(instance)!.fields[value.#index]!, instance[stateKey]);
  }
}

/** Creates an empty object at the first reference to its row, and fills the objects in that order. */
class Decoder {
  readonly #session: Session;
  /** The ids of the objects that were created. */
  readonly #created: number[] = [];
  readonly #shapes = new Map<Table, Map<number, Shape>>();
  readonly #managed: [instance: Instance, firstLock: number, assigned: Field[]][] = [];
  /** The steps that put the values of `Deferred`s in place. */
  readonly #deferredSteps: (() => void)[] = [];

  constructor(session: Session) {
    this.#session = session;
  }

  decode({ record, row }: Address, prepare: ((object: Instance) => void) | undefined): unknown {
    const { addresses } = this.#session;
    const first = this.#valueOfRow(addresses.open(record), row);
    for (const id of this.#created) {
      const table = addresses.tableAt(id);
      this.#fill(table, id - table.firstId);
    }
    addresses.addDecoded(this.#created);
    prepare?.(first as Instance);
    for (const managed of this.#managed) this.#session.installGuard(...managed);
    for (const step of this.#deferredSteps) step();
    const value = Deferred.resolve(first);
    for (const id of this.#created) makeReadOnly(addresses.objectAt(id)!);
    return value;
  }

  /** Forgets the objects after a failure, so that no later read finds one that is half filled. */
  undo(): void {
    const { addresses } = this.#session;
    for (const id of this.#created) {
      const table = addresses.tableAt(id);
      addresses.remove(table, id - table.firstId);
    }
  }

  #readValue(table: Table): unknown {
    const reader = table.reader!;
    const tag = reader.tag();
    switch (tag) {
      case Tag.ROW:
        return this.#valueOfRow(table, reader.integer());
      case Tag.EARLIER_ROW:
        return this.#valueOfRow(this.#session.addresses.open(reader.integer()), reader.primitive());
      case Tag.BUFFER:
        return bufferOf(this.#session, reader.primitive<Memory>());
      case Tag.MEMBER: {
        const index = reader.integer();
        return new Deferred(this.#readValue(table), index);
      }
      default:
        return reader.primitiveAfter(tag);
    }
  }

  /** Leaves the reader where it was. */
  #valueOfRow(table: Table, row: number): unknown {
    const existing = table.objects[row];
    if (existing) return existing;
    const reader = table.reader!;
    const { position } = reader;
    const tag = reader.beginRow(row);
    let value: unknown;
    if (tag === RowTag.VALUE) value = this.#readValue(table);
    else {
      value =
        tag === RowTag.VIEW ? readView(this.#session, table) : createEmpty(this.#readShape(table), reader);
      table.objects[row] = value as object;
      this.#created.push(table.firstId + row);
    }
    reader.position = position;
    return value;
  }

  #readShape(table: Table): Shape {
    const reader = table.reader!;
    const shapePosition = reader.primitive();
    let shapes = this.#shapes.get(table);
    if (!shapes) this.#shapes.set(table, (shapes = new Map()));
    let shape = shapes.get(shapePosition);
    if (!shape) {
      const { position } = reader;
      reader.position = shapePosition;
      shapes.set(shapePosition, (shape = readShape(reader, this.#session.classes)));
      reader.position = position;
    }
    return shape;
  }

  #fill(table: Table, row: number): void {
    const tag = table.reader!.beginRow(row);
    if (tag === RowTag.VIEW) return;
    const object = table.objects[row] as Instance;
    const { kind, properties } = this.#readShape(table);
    if (kind === "Array") this.#fillElements(table, object);
    else if (kind !== "Object") this.#fillContents(table, object, kind);
    for (const property of properties) {
      const value = this.#readValue(table);
      addProperty(object, property, value);
      if (Deferred.is(value)) this.#replaceLater(object, property.name, value);
    }
    if (tag === RowTag.MANAGED) this.#fillState(table, object);
  }

  #fillElements(table: Table, array: Instance): void {
    // `createEmpty` has used the length.
    table.reader!.primitive();
    const count = table.reader!.primitive();
    for (let index = 0; index < count; index++) {
      const value = (array[index] = this.#readValue(table));
      if (Deferred.is(value)) this.#replaceLater(array, index, value);
    }
  }

  #fillContents(table: Table, object: object, kind: Kind): void {
    const contents: unknown[] = [];
    for (let count = table.reader!.primitive(); count > 0; count--) contents.push(this.#readValue(table));
    if (!contents.some(Deferred.is)) fillCollection(object, kind, contents);
    else this.#deferredSteps.push(() => fillCollection(object, kind, contents.map(Deferred.resolve)));
  }

  /** Does what the generated field initializers would have done. */
  #fillState(table: Table, instance: Instance): void {
    const reader = table.reader!;
    const definition = definitionOf(instance)!;
    if (definition.strategy || definition.fields.length > 0) extend(instance, []);
    const state = stateOf(instance);
    state.tree = this.#session.tree;
    const firstLock = this.#session.heap.firstLockOf(table.record) + reader.primitive();

    const owner = this.#valueOfRow(table, reader.primitive());
    const setOwner = (): void => void (state.owner = stateOf(Deferred.resolve(owner) as Instance));
    if (Deferred.is(owner)) this.#deferredSteps.push(setOwner);
    else if (owner) setOwner();

    const assigned: Field[] = [];
    for (let count = reader.primitive(); count > 0; count--) {
      const field = definition.fields[reader.primitive()]!;
      const value = this.#readValue(table);
      assigned.push(field);
      assignInState(state, field, value);
      if (Deferred.is(value)) this.#replaceLater(state.values as unknown as Instance, field.index, value);
    }
    this.#managed.push([instance, firstLock, assigned]);
  }

  #replaceLater(container: Instance, key: string | number, deferred: Deferred): void {
    this.#deferredSteps.push(() => {
      // `attach` may have assigned another value in the meantime.
      if (container[key] === deferred) container[key] = Deferred.resolve(deferred);
    });
  }
}

/** An object of the right class, without the values that may refer to other rows. */
function createEmpty({ kind, prototype }: Shape, reader: RecordReader): object {
  if (kind === "Object") return prototype === undefined ? {} : (Object.create(prototype) as object);
  const object = createBuiltIn(kind, reader);
  return prototype ? (Object.setPrototypeOf(object, prototype) as object) : object;
}

function createBuiltIn(kind: Exclude<Kind, "Object">, reader: RecordReader): object {
  const length = reader.primitive();
  switch (kind) {
    case "Array":
      // oxlint-disable-next-line unicorn/no-new-array -- an array that grows would keep spare capacity
      return new Array<unknown>(length);
    case "Map":
      return new Map();
    case "Set":
      return new Set();
    case "Date":
      return new Date(reader.primitive());
    case "RegExp":
      return new RegExp(reader.primitive<string>(), reader.primitive<string>());
  }
}

function fillCollection(object: object, kind: Kind, contents: readonly unknown[]): void {
  if (kind === "Set") for (const item of contents) Set.prototype.add.call(object, item);
  if (kind !== "Map") return;
  for (let index = 0; index < contents.length; index += 2)
    Map.prototype.set.call(object, contents[index], contents[index + 1]);
}

function addProperty(object: Instance, property: Property, value: unknown): void {
  const { name, enumerable } = property;
  if (property.isAssignable) object[name] = value;
  else {
    // Assigning an inherited name could run a setter, such as that of `__proto__`.
    property.isAssignable = enumerable && !(name in object);
    Object.defineProperty(object, name, { value, enumerable, writable: true, configurable: true });
  }
}
