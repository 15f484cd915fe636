import { type Definition, definitionOf, nameOf } from "../../engine/definition.js";
import { type Field, isDependency } from "../../engine/field.js";
import { stateOf } from "../../engine/instances.js";
import { ABSENT, type Instance } from "../../engine/objects.js";
import { key as stateKey } from "../../engine/state.js";
import { isPromise, outcomeOf } from "../../fields/promises.js";
import { unusedKeys } from "../../formats/slots.js";
import { asyncDisposeKey, disposerOf } from "../../lifecycle/disposer.js";
import { assignedField, isAssigned, isTransient, peek } from "../values.js";
import { sharedFields } from "../fields.js";
import type { Member, Session } from "../session.js";
import type { Draft, Entry } from "../store/heap.js";
import { classify } from "./classify.js";
import { isRefusal } from "./read-only.js";
import {
  isReference,
  type Kind,
  type Link,
  type Memory,
  type ObjectRow,
  type Primitive,
  type Row,
  type Value,
  type Wired,
} from "./rows.js";
import { Sources } from "./sources.js";
import { type Trail, unshareable } from "./trail.js";
import { pack, tagOf, viewRow, viewTypeOf } from "./views.js";

/** One list for all that are empty, which is then written once. */
const NONE: readonly Value[] = [];
const compact = (values: Value[]): readonly Value[] => (values.length > 0 ? values : NONE);

/** A shared field that had been read before its holder crossed. */
export interface Filled extends Member {
  /** Counted from the record's first lock. */
  readonly lock: number;
  /** The position of its entry; none if its promise is still pending. */
  readonly entry: number | undefined;
}

/** Turns a value into rows, and throws if any part of it cannot cross. It changes nothing, and runs no getter. */
export class Survey {
  readonly rows: Row[] = [];
  /** The row of each object that was met. */
  readonly links = new Map<object, Link>();
  readonly filled: Filled[] = [];
  lockCount = 0;
  /** The objects that hold a typed array which has to give way to one in the store. */
  readonly containers = new Set<object>();
  /** The way to such an array that cannot give way, since its container is frozen. */
  stuck: Trail | undefined;

  readonly #session: Session;
  /** The module, if this is the record that `share` writes. */
  readonly #root: Instance | undefined;
  readonly #entries: Omit<Entry, "record">[] = [];
  readonly #queue: { object: Instance; row: number; trail: Trail }[] = [];
  readonly #moving = new Map<ArrayBufferView, number>();
  readonly #sources: Sources;
  readonly #owned: { owner: Instance; trail: Trail; wired: { owner: Value }; isNeeded: boolean }[] = [];

  constructor(session: Session, root: Instance | undefined) {
    this.#session = session;
    this.#root = root;
    this.#sources = new Sources(session, root);
  }

  /** The record for `value`, which is its first entry. `field` is the provider, if it is not the module. */
  draft(value: unknown, trail: Trail, field: Field | undefined, isPromised: boolean): Draft {
    this.#addEntry(value, trail, field, isPromised);
    for (const { object, row, trail: way } of this.#queue) this.rows[row] = this.#objectRow(object, way);
    this.#linkOwners();
    const { arrays, arrayBytes, offsets } = pack(this.#moving.keys());
    for (const [view, row] of this.#moving) this.rows[row] = viewRow(view, "record", offsets.get(view)!);
    return { rows: this.rows, arrays, arrayBytes, entries: this.#entries };
  }

  #addEntry(value: unknown, trail: Trail, field: Field | undefined, isPromised: boolean): number {
    const [row] =
      isReference(value) || typeof value === "symbol"
        ? this.#link(value, trail)
        : this.#add(["primitive", value as Primitive]);
    const needsDisposal =
      !!field?.details.dispose ||
      (isReference(value) && (!!disposerOf(value) || !!definitionOf(value)?.builds));
    return this.#entries.push({ row, isPromise: isPromised, needsDisposal }) - 1;
  }

  #add(row: Row | undefined): Link {
    return [this.rows.push(row!) - 1];
  }

  /** What stands for `value` in the row of `container`. */
  #value(container: object, value: unknown, from: Trail, step: Trail["step"], key: unknown): Value {
    if (!isReference(value) && typeof value !== "symbol") return value as Primitive;
    const trail = { from, step, key };
    const link = this.#link(value, trail);
    this.#noteContainer(container, value, trail);
    return link;
  }

  #noteContainer(container: object, value: unknown, trail: Trail): void {
    if (!ArrayBuffer.isView(value) || !(this.#moving.has(value) || this.#session.moved.has(value))) return;
    this.containers.add(container);
    const own =
      trail.step === "property" ? Object.getOwnPropertyDescriptor(container, trail.key as string) : undefined;
    if (!Object.isExtensible(container) || own?.writable === false) this.stuck ??= trail;
  }

  #link(value: object | symbol, trail: Trail): Link {
    if (typeof value === "symbol") throw unshareable(trail, "it is a symbol");
    let link = this.links.get(value);
    if (!link) this.links.set(value, (link = this.#meet(value, trail)));
    return link;
  }

  #meet(value: object, trail: Trail): Link {
    const { addresses, moved } = this.#session;
    const address = addresses.get(value) ?? moved.get(value);
    if (address) return this.#add(["earlier", address.record, address.row]);
    const source = this.#sources.of(value);
    if (source) {
      const { holder, field } = source;
      return this.#add(["member", this.#link(holder, trail), field.index]);
    }
    if (typeof value === "function") throw unshareable(trail, "it is a function", "Make it a method");
    if (ArrayBuffer.isView(value)) return this.#meetView(value, trail);
    if (tagOf(value).endsWith("ArrayBuffer")) {
      const memory = this.#memoryOf(value as ArrayBufferLike);
      if (memory !== undefined) return this.#add(["buffer", memory]);
      throw unshareable(trail, `it is a bare ${tagOf(value)}`, "Hold a typed array over it");
    }
    this.#sources.scan(value as Instance);
    const link = this.#add(undefined);
    this.#queue.push({ object: value as Instance, row: link[0], trail });
    return link;
  }

  #meetView(view: ArrayBufferView, trail: Trail): Link {
    if (!viewTypeOf(view))
      throw unshareable(trail, `it is an instance of ${nameOf(view)}, which extends ${tagOf(view)}`);
    const memory = this.#memoryOf(view.buffer);
    if (memory !== undefined) return this.#add(viewRow(view, memory, view.byteOffset));
    const link = this.#add(undefined);
    this.#moving.set(view, link[0]);
    return link;
  }

  /** Where other threads find `buffer`, if they can. */
  #memoryOf(buffer: ArrayBufferLike): Exclude<Memory, "record"> | undefined {
    const { heap, buffers } = this.#session.handle;
    if (buffer === heap) return "heap";
    if (tagOf(buffer) !== "SharedArrayBuffer") return undefined;
    const index = buffers.indexOf(buffer as SharedArrayBuffer);
    if (index >= 0) return index;
    return this.#root && buffers.push(buffer as SharedArrayBuffer) - 1;
  }

  #objectRow(object: Instance, trail: Trail): ObjectRow {
    const [kind, type] = classify(object, this.#session.classes, trail);
    const definition = definitionOf(object);
    let keys = Reflect.ownKeys(object);
    let contents: Value[];
    if (kind === "Array") {
      const { length } = object as unknown as unknown[];
      // Indices come first. With holes between them, they cross by name.
      const elements = keys[length] === "length" ? length : 0;
      contents = [length];
      for (let index = 0; index < elements; index++)
        contents.push(this.#property(object, index, trail).value);
      keys = keys.slice(elements).filter((key) => key !== "length");
    } else {
      contents = this.#contents(object, kind, trail);
      if (kind === "RegExp") keys = keys.filter((key) => key !== "lastIndex");
    }

    const properties: Value[] = [];
    let hidden: string[] | undefined;
    for (const key of keys) {
      if (typeof key === "symbol") {
        const isOurs =
          key === stateKey || unusedKeys.has(key) || (key === asyncDisposeKey() && object === this.#root);
        if (isOurs) continue;
        throw unshareable({ from: trail, step: "property", key }, "its key is a symbol");
      }
      if (kind !== "Object" && isRefusal(object, key)) continue;
      if (definition && assignedField(object, key)) continue;
      const { value, enumerable } = this.#property(object, key, trail);
      properties.push(key, value);
      if (!enumerable) (hidden ??= []).push(key);
    }
    return [
      "object",
      kind,
      type,
      compact(contents),
      compact(properties),
      hidden,
      definition && this.#wired(object, definition, trail),
    ];
  }

  #property(object: object, key: string | number, from: Trail): { value: Value; enumerable: boolean } {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
    if (!("value" in descriptor))
      throw unshareable({ from, step: "property", key }, "it is a getter or setter", "Move it to a class");
    return {
      value: this.#value(object, descriptor.value, from, "property", key),
      enumerable: descriptor.enumerable!,
    };
  }

  /** Uses the built-in methods, since a subclass may have replaced them. */
  #contents(object: object, kind: Exclude<Kind, "Array">, trail: Trail): Value[] {
    const contents: Value[] = [];
    if (kind === "Map") {
      Map.prototype.forEach.call(object, (value: unknown, key: unknown) => {
        contents.push(
          this.#value(object, key, trail, "map key", contents.length / 2),
          this.#value(object, value, trail, "map value", key),
        );
      });
    } else if (kind === "Set") {
      Set.prototype.forEach.call(object, (item: unknown) => {
        contents.push(this.#value(object, item, trail, "set item", contents.length));
      });
    } else if (kind === "Date") {
      contents.push(Date.prototype.getTime.call(object));
    } else if (kind === "RegExp") {
      contents.push((object as RegExp).source, (object as RegExp).flags);
    }
    return contents;
  }

  #wired(holder: Instance, definition: Definition, trail: Trail): Wired {
    const firstLock = this.lockCount;
    for (const field of sharedFields(definition)) this.#addLock({ holder, field }, trail);
    const assigned = definition.fields.flatMap((field, position) => {
      if (!isAssigned(holder, field) || field.flags.local || !(isDependency(field) || isTransient(field)))
        return [];
      return [[position, this.#value(holder, peek(holder, field), trail, "property", field.name)] as const];
    });
    const wired = { owner: undefined, firstLock, assigned };
    const owner = stateOf(holder).owner?.self;
    if (owner && holder !== this.#root)
      this.#owned.push({
        owner,
        trail,
        wired,
        isNeeded: !!definition.strategy || definition.fields.some(isDependency),
      });
    return wired;
  }

  #addLock({ holder, field }: Member, from: Trail): void {
    const lock = this.lockCount++;
    const held = peek(holder, field);
    if (held === ABSENT) return;
    const outcome = isPromise(held) ? outcomeOf(held) : undefined;
    let entry: number | undefined;
    if (!isPromise(held) || outcome?.status === "fulfilled") {
      const value = outcome ? outcome.value : held;
      const trail: Trail = { from, step: "property", key: field.name };
      entry = this.#addEntry(value, trail, field, !!outcome);
      this.#noteContainer(holder, value, trail);
    }
    this.filled.push({ holder, field, lock, entry });
  }

  /** An owner is no part of what it built, so it must have crossed for a reason of its own. */
  #linkOwners(): void {
    const { addresses } = this.#session;
    for (const { owner, trail, wired, isNeeded } of this.#owned) {
      if (!this.links.has(owner) && !addresses.has(owner) && !this.#sources.of(owner)) {
        if (!isNeeded) continue;
        throw unshareable(trail, `it belongs to ${nameOf(owner)}, which is not shared`);
      }
      wired.owner = this.#link(owner, trail);
    }
  }
}
