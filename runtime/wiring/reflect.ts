import type { Constructor, Holder } from "../realm.js";

export function isObject(value: unknown): value is Holder {
  return typeof value === "object" && value !== null;
}

export function isClass(type: unknown): type is Constructor {
  return typeof type === "function" && type.prototype !== undefined;
}

/** The object or prototype that has `key` as its own. */
function layerWith(object: object | null, key: PropertyKey): object | null {
  return !object || Object.hasOwn(object, key) ? object : layerWith(Object.getPrototypeOf(object), key);
}

export function descriptorOf(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  return Object.getOwnPropertyDescriptor(layerWith(object, key) ?? object, key);
}

export function ownValue(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

/** Like `in`, but the `Object.prototype` of any realm does not count. */
export function has(source: object, key: string): boolean {
  if (!(key in Object.prototype)) return key in source;
  return key !== "constructor" && !Object.hasOwn(layerWith(source, key) ?? Object.prototype, "isPrototypeOf");
}
