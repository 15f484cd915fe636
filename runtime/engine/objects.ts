// Reflection on users' objects. It avoids `Object.hasOwn` and other built-ins that older Hermes lacks.

/** Any object, as the runtime reads it. */
export type Instance = Record<string | symbol, unknown>;

export interface Constructor {
  new (...args: unknown[]): Instance;
  prototype: Instance;
}

/** Stands for "no value" where `undefined` is a value. */
export const ABSENT: unique symbol = Symbol.for("reactor-di.absent") as never;

export function isObject(value: unknown): value is Instance {
  return typeof value === "object" && value !== null;
}

/** Whether a value has an identity: an object or a function. */
export function isReference(value: unknown): value is Instance {
  return isObject(value) || typeof value === "function";
}

export function isClass(type: unknown): type is Constructor {
  return typeof type === "function" && type.prototype !== undefined;
}

export function hasOwn(object: object, key: PropertyKey): boolean {
  return Object.prototype.hasOwnProperty.call(object, key);
}

/** The value of an own data property. It runs no getter. */
export function ownValue(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

/** The object itself or the nearest prototype that has `key` as its own. */
export function holderOf(object: object | null, key: PropertyKey): object | null {
  return !object || hasOwn(object, key) ? object : holderOf(Object.getPrototypeOf(object), key);
}

export function descriptorOf(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  return Object.getOwnPropertyDescriptor(holderOf(object, key) ?? object, key);
}

/** Like `in`, but the `Object.prototype` of any realm does not count. */
export function has(object: object, key: string): boolean {
  if (!(key in Object.prototype)) return key in object;
  return key !== "constructor" && !hasOwn(holderOf(object, key) ?? Object.prototype, "isPrototypeOf");
}
