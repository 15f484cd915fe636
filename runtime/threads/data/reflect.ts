import type { Instance } from "../../engine/objects.js";
import { key as stateKey } from "../../engine/state.js";
import { unusedKeys } from "../../formats/slots.js";
import { asyncDisposeKey } from "../../lifecycle/disposer.js";
import type { Kind } from "./format.js";
import { isReadOnlyStub } from "./read-only.js";

// Lists what an object holds, without running its getters or the methods that a subclass has replaced.

export interface Keys {
  /** How many elements an array has from index 0 on. An array with holes has none, and its indices are names. */
  readonly elementCount: number;
  readonly names: readonly string[];
}

/** The string keys of an object's data. It leaves out those that come with a built-in class or `makeReadOnly`. */
export function keysOf(object: Instance, kind: Kind): Keys {
  const names = Object.getOwnPropertyNames(object);
  if (kind === "Object") return { elementCount: 0, names };
  if (kind === "Array") {
    // Indices are listed first, and `length` right after them.
    const length = object.length as number;
    if (names[length] === "length") return { elementCount: length, names: names.slice(length + 1) };
    return { elementCount: 0, names: names.filter((name) => name !== "length") };
  }
  const isData = (name: string): boolean =>
    !(kind === "RegExp" && name === "lastIndex") && !isReadOnlyStub(object, name);
  return { elementCount: 0, names: names.filter(isData) };
}

/** The first symbol key that the runtime did not add. */
export function userSymbolOf(object: object, isRoot: boolean): symbol | undefined {
  for (const key of Object.getOwnPropertySymbols(object)) {
    if (key !== stateKey && !unusedKeys.has(key) && !(isRoot && key === asyncDisposeKey())) return key;
  }
  return undefined;
}

/** On the elements of an array, these are several times as fast as `getOwnPropertyDescriptor`. */
const { __lookupGetter__: lookupGetter, __lookupSetter__: lookupSetter } = Object.prototype as Record<
  "__lookupGetter__" | "__lookupSetter__",
  (this: object, index: number) => unknown
>;

export function hasAccessorAt(array: readonly unknown[], index: number): boolean {
  return !!(
    lookupGetter.call(array, index) ??
    (array[index] === undefined && lookupSetter.call(array, index))
  );
}

/** What a built-in object holds besides its properties, in the order that `format.ts` describes. */
export function contentsOf(object: object, kind: Exclude<Kind, "Object" | "Array">): unknown[] {
  if (kind === "Date") return [Date.prototype.getTime.call(object)];
  if (kind === "RegExp") return [(object as RegExp).source, (object as RegExp).flags];
  if (kind === "Set") return [...Set.prototype.values.call(object)];
  const contents: unknown[] = [];
  Map.prototype.forEach.call(object, (value: unknown, key: unknown) => contents.push(key, value));
  return contents;
}
