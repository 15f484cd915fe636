import { type Definition, definitionOf, nameOf } from "../../engine/definition.js";
import { type Field, isDependency } from "../../engine/field.js";
import { findState, stateOf } from "../../engine/instances.js";
import { ABSENT, type Instance, isReference } from "../../engine/objects.js";
import { owners } from "../../engine/owners.js";
import { isPromise, outcomeOf } from "../../fields/promises.js";
import { disposerOf } from "../../lifecycle/disposer.js";
import { sharedFields } from "../fields.js";
import { type Member, type Session, sharingOf } from "../session.js";
import type { Draft, Entry } from "../store/heap.js";
import { assignedField, isAssigned, isTransient, peek } from "../values.js";
import type { Table } from "./addresses.js";
import { classify, type ObjectType, type Problem } from "./classify.js";
import { type Primitive, RowTag, Tag } from "./format.js";
import { MAX_ELEMENTS, tooManyBytes, tooManyElements, tooManyObjects } from "./limits.js";
import { describePath, propertyStep, unshareable } from "./path.js";
import { PerThreadValues } from "./per-thread.js";
import { inspectPrototype } from "./prototypes.js";
import { RecordWriter } from "./record-writer.js";
import { contentsOf, hasAccessorAt, keysOf, userSymbolOf } from "./reflect.js";
import { ShapeWriter } from "./shapes.js";
import { memoryOf, pack, tagOf, viewTypeOf, writeView } from "./views.js";

/** A module or component that has fields or an owner, and so needs a guard in each thread. */
export interface Managed {
  readonly instance: Instance;
  readonly row: number;
  /** Counted from the record's first lock. */
  readonly firstLock: number;
  /** The open fields and transient providers whose assigned values every thread gets. */
  readonly assigned: readonly Field[];
  readonly ownerRow: number;
}

/** A shared provider that had been read before its instance was shared. */
export interface Prebuilt extends Member {
  /** Counted from the record's first lock. */
  readonly lock: number;
  /** The index of its entry. It has none while its promise is pending. */
  readonly entry: number | undefined;
}

const NO_ROW = -1;

/**
 * Encodes a value as one record, in one breadth-first pass, and throws if any part of it cannot be shared.
 * It changes no object and runs no getter. `format.ts` describes the rows.
 */
export class Encoder {
  /** The objects that were found, by row. It is also the queue of those still to be written. */
  readonly table: Table;
  readonly managed: Managed[] = [];
  readonly prebuilt: Prebuilt[] = [];
  lockCount = 0;
  /** The views whose bytes move into the store with this record, and their rows. */
  readonly movingViews = new Map<ArrayBufferView, number>();
  /** The views whose bytes moved with an earlier record. */
  readonly movedViews = new Set<ArrayBufferView>();
  /** The objects that hold a view of either sort, which must be replaced there. */
  readonly viewContainers = new Set<object>();
  /** The path of such a view that cannot be replaced, because its container is frozen. */
  frozenViewPath: string | undefined;

  readonly #session: Session;
  readonly #label: string;
  /** The module, if this is the record that `share` writes. */
  readonly #root: Instance | undefined;
  readonly #freeRows: number;
  readonly #writer: RecordWriter;
  readonly #shapes: ShapeWriter;
  readonly #perThread: PerThreadValues;
  readonly #types = new Map<object | null, ObjectType>();
  readonly #entries: Omit<Entry, "record">[] = [];
  /** For each row, the row of the object in which it was found. Error messages follow these. */
  readonly #parents: number[] = [];
  /** The row of the object that is being written. */
  #current = NO_ROW;

  /** `label` names the value in errors. */
  constructor(session: Session, label: string, root?: Instance) {
    this.#session = session;
    this.#label = label;
    this.#root = root;
    const { freeBytes, freeRows } = session.heap;
    this.#freeRows = freeRows;
    this.#writer = new RecordWriter((bytes) => {
      if (bytes > freeBytes) throw tooManyBytes(session, label);
    });
    this.#shapes = new ShapeWriter(this.#writer);
    this.#perThread = new PerThreadValues(session, root);
    this.table = session.addresses.newTable();
  }

  /** The record whose first row is the module. */
  encodeRoot(): Draft {
    this.#addObject(this.#root!);
    return this.#finish();
  }

  /** The record whose first entry is the value of a provider. */
  encodeProvider(field: Field, value: unknown, isPromised: boolean): Draft {
    this.#addEntry(field, value, isPromised);
    return this.#finish();
  }

  #finish(): Draft {
    const { objects } = this.table;
    for (let row = 0; row < objects.length; row++) {
      const object = objects[row];
      if (object && !ArrayBuffer.isView(object)) this.#writeObject(object as Instance, row);
    }
    for (const managed of this.managed) this.#writeOwner(managed);
    const { arrays, arrayBytes, offsets } = pack(this.movingViews.keys());
    objects.forEach((view, row) => {
      if (!ArrayBuffer.isView(view)) return;
      const memory = memoryOf(this.#session, view.buffer) ?? "record";
      writeView(this.#writer, row, view, memory, offsets.get(view) ?? view.byteOffset);
    });
    return { sections: this.#writer.finish(), arrays, arrayBytes, entries: this.#entries };
  }

  #addRow(): number {
    if (this.#parents.push(this.#current) > this.#freeRows) throw tooManyObjects(this.#session, this.#label);
    this.table.objects.push(undefined);
    return this.#writer.addRow();
  }

  #addObject(object: Instance): number {
    this.#perThread.scan(object);
    const row = this.#addRow();
    this.#session.addresses.add(this.table, row, object);
    return row;
  }

  #addEntry(field: Field, value: unknown, isPromised: boolean): number {
    const row = this.#addRow();
    this.#writer.beginRow(row, RowTag.VALUE);
    this.#writeValue(value, field.name);
    const needsDisposal =
      !!field.details.dispose ||
      (isReference(value) && (!!disposerOf(value) || !!definitionOf(value)?.builds));
    return this.#entries.push({ row, isPromise: isPromised, needsDisposal }) - 1;
  }

  /** Writes a value of the current object. `key` is the property that holds it, if one does. */
  #writeValue(value: unknown, key?: string | number): void {
    if (typeof value === "symbol") throw this.#refuse(value, { reason: "it is a symbol" });
    if (!isReference(value)) return this.#writer.primitive(value as Primitive);
    this.#writeReference(value);
    if (ArrayBuffer.isView(value)) this.#noteView(value, key);
  }

  #writeReference(value: Instance): void {
    const { addresses, moved } = this.#session;
    const writer = this.#writer;
    const id = addresses.idOf(value) ?? moved.get(value);
    if (id !== undefined) {
      if (addresses.tableAt(id) === this.table) return writer.tagged(Tag.ROW, id - this.table.firstId);
      const { record, row } = addresses.addressAt(id);
      writer.tagged(Tag.EARLIER_ROW, record);
      return writer.primitive(row);
    }
    const member = this.#perThread.memberOf(value);
    if (member) {
      writer.tagged(Tag.MEMBER, member.field.index);
      return this.#writeReference(member.instance);
    }
    if (typeof value === "function")
      throw this.#refuse(value, { reason: "it is a function", remedy: "Make it a method" });
    if (ArrayBuffer.isView(value)) return writer.tagged(Tag.ROW, this.#addView(value));
    if (!inspectPrototype(Object.getPrototypeOf(value)).kind && tagOf(value).endsWith("ArrayBuffer"))
      return this.#writeBuffer(value as unknown as ArrayBufferLike);
    writer.tagged(Tag.ROW, this.#addObject(value));
  }

  #writeBuffer(buffer: ArrayBufferLike): void {
    const memory = memoryOf(this.#session, buffer, !!this.#root);
    if (memory === undefined)
      throw this.#refuse(buffer, {
        reason: `it is a bare ${tagOf(buffer)}`,
        remedy: "Hold a typed array over it",
      });
    this.#writer.tag(Tag.BUFFER);
    this.#writer.primitive(memory);
  }

  #addView(view: ArrayBufferView): number {
    if (!viewTypeOf(view))
      throw this.#refuse(view, {
        reason: `it is an instance of ${nameOf(view)}, which extends ${tagOf(view)}`,
      });
    const row = this.#addRow();
    this.#session.addresses.add(this.table, row, view);
    if (memoryOf(this.#session, view.buffer, !!this.#root) === undefined) this.movingViews.set(view, row);
    return row;
  }

  #noteView(view: ArrayBufferView, key: string | number | undefined): void {
    if (this.#session.moved.has(view)) this.movedViews.add(view);
    else if (!this.movingViews.has(view)) return;
    const container = this.table.objects[this.#current];
    if (!container) return;
    this.viewContainers.add(container);
    const isWritable =
      key === undefined || Object.getOwnPropertyDescriptor(container, key)?.writable !== false;
    if (!isWritable || !Object.isExtensible(container)) this.frozenViewPath ??= this.#path(view);
  }

  #writeObject(object: Instance, row: number): void {
    this.#current = row;
    const type = this.#typeOf(object);
    const { kind, definition } = type;
    const isManaged = !!definition && hasState(object, definition);
    if (isManaged && sharingOf(object)) {
      const remedy = "Share only the outermost module";
      throw unshareable(this.#path(), { reason: "it is shared under another handle", remedy });
    }
    const symbol = userSymbolOf(object, object === this.#root);
    if (symbol) throw unshareable(this.#path() + propertyStep(symbol), { reason: "its key is a symbol" });
    // The lookup lets a long array with few elements pass.
    if (kind === "Array" && (object.length as number) > MAX_ELEMENTS && MAX_ELEMENTS in object)
      throw tooManyElements(this.#path(), object.length as number);

    const { elementCount, names: allNames } = keysOf(object, kind);
    const names = isManaged ? allNames.filter((name) => !assignedField(object, name)) : allNames;
    const descriptors = names.map((name) => Object.getOwnPropertyDescriptor(object, name)!);

    // These write rows and shapes of their own, so they come before this row begins.
    const managed = isManaged ? this.#addManaged(object, definition) : undefined;
    const shape = this.#shapes.positionOf(type, names, descriptors);

    this.#writer.beginRow(row, managed ? RowTag.MANAGED : RowTag.OBJECT);
    this.#writer.primitive(shape);
    if (kind === "Array") this.#writeElements(object as unknown as unknown[], elementCount);
    else if (kind !== "Object") this.#writeContents(contentsOf(object, kind));
    for (let index = 0; index < names.length; index++) {
      const descriptor = descriptors[index]!;
      if (!("value" in descriptor)) throw this.#refuseAccessor(names[index]!);
      this.#writeValue(descriptor.value, names[index]);
    }
    if (managed) this.#writeManaged(managed);
  }

  #typeOf(object: Instance): ObjectType {
    const prototype = Object.getPrototypeOf(object) as object | null;
    const known = this.#types.get(prototype);
    if (known) return known;
    const type = classify(object, this.#session.classes);
    if ("reason" in type) throw unshareable(this.#path(), type);
    this.#types.set(prototype, type);
    return type;
  }

  #writeElements(array: readonly unknown[], count: number): void {
    this.#writer.primitive(array.length);
    this.#writer.primitive(count);
    for (let index = 0; index < count; index++) {
      if (hasAccessorAt(array, index)) throw this.#refuseAccessor(index);
      this.#writeValue(array[index], index);
    }
  }

  #writeContents(contents: readonly unknown[]): void {
    this.#writer.primitive(contents.length);
    for (const value of contents) this.#writeValue(value);
  }

  #addManaged(instance: Instance, definition: Definition): Managed {
    const firstLock = this.lockCount;
    for (const field of sharedFields(definition)) this.#addLock({ instance, field });
    const assigned = definition.fields.filter(
      (field) =>
        isAssigned(instance, field) && !field.flags.local && (isDependency(field) || isTransient(field)),
    );
    const managed = { instance, row: this.#current, firstLock, assigned, ownerRow: this.#addRow() };
    this.managed.push(managed);
    return managed;
  }

  #addLock({ instance, field }: Member): void {
    const lock = this.lockCount++;
    const held = peek(instance, field);
    if (held === ABSENT) return;
    const outcome = isPromise(held) ? outcomeOf(held) : undefined;
    const hasValue = !isPromise(held) || outcome?.status === "fulfilled";
    const entry = hasValue ? this.#addEntry(field, outcome ? outcome.value : held, !!outcome) : undefined;
    this.prebuilt.push({ instance, field, lock, entry });
  }

  #writeManaged({ instance, firstLock, assigned, ownerRow }: Managed): void {
    this.#writer.primitive(firstLock);
    this.#writer.primitive(ownerRow);
    this.#writer.primitive(assigned.length);
    for (const field of assigned) {
      this.#writer.primitive(field.index);
      this.#writeValue(peek(instance, field), field.name);
    }
  }

  /** Sharing an instance does not share its owner, so this runs last, when it is known what else is shared. */
  #writeOwner({ instance, row, ownerRow }: Managed): void {
    this.#current = row;
    const { owner: ownerState, definition } = stateOf(instance);
    const owner = instance === this.#root ? undefined : ownerState?.self;
    const isOwnerShared = owner && (this.#session.addresses.has(owner) || this.#perThread.memberOf(owner));
    if (owner && !isOwnerShared && (definition.strategy || definition.fields.some(isDependency)))
      throw unshareable(this.#path(), { reason: `it belongs to ${nameOf(owner)}, which is not shared` });
    this.#writer.beginRow(ownerRow, RowTag.VALUE);
    this.#writeValue(isOwnerShared ? owner : undefined);
  }

  /** The path of the current object, or of a value in it. */
  #path(...value: [] | [unknown]): string {
    const chain: unknown[] = value;
    for (let row = this.#current; row !== NO_ROW; row = this.#parents[row]!)
      chain.push(this.table.objects[row]);
    return describePath(this.#label, chain.toReversed());
  }

  #refuse(value: unknown, problem: Problem): Error {
    return unshareable(this.#path(value), problem);
  }

  #refuseAccessor(key: string | number): Error {
    const problem = { reason: "it is a getter or setter", remedy: "Move it to a class" };
    return unshareable(this.#path() + propertyStep(key), problem);
  }
}

/** A component with no fields and no owner is only data on a class. */
function hasState(instance: Instance, { strategy, fields }: Definition): boolean {
  return !!(strategy || fields.length > 0 || findState(instance) || owners.get(instance));
}
