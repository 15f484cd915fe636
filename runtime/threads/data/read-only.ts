import { key as stateKey } from "../../engine/state.js";
import { ReactorDiError } from "../../error.js";
import { shared } from "../../realm.js";
import type { Kind } from "./format.js";
import { inspectPrototype } from "./prototypes.js";

/** The methods that can change an object even when it is frozen. */
const MUTATORS: Readonly<Record<Kind, readonly string[]>> = {
  Object: [],
  Array: [],
  Map: ["set", "delete", "clear", "getOrInsert", "getOrInsertComputed"],
  Set: ["add", "delete", "clear"],
  Date: /* @__PURE__ */ Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith("set")),
  RegExp: ["compile"],
};

const refuse = /* @__PURE__ */ shared("refuse", function (this: object): never {
  throw new ReactorDiError(
    "READ_ONLY",
    `This ${this.constructor.name} is shared between threads, so it cannot be changed in one. Change a copy, keep the state in a typed array, or declare its provider as Local<T>.`,
  );
});

/** Whether `makeReadOnly` added a property. The encoder meets these in a constant that several modules share. */
export function isReadOnlyStub(object: object, key: string): boolean {
  return Object.getOwnPropertyDescriptor(object, key)!.value === refuse;
}

/** Freezes a shared object. Typed arrays stay writable, because all threads see the same bytes. */
export function makeReadOnly(object: object): void {
  const { kind } = inspectPrototype(Object.getPrototypeOf(object) as object | null);
  if (!kind) return;
  // These are own properties, because a new prototype would fail strict tests of equality.
  for (const name of MUTATORS[kind]) {
    if (name in object) Reflect.defineProperty(object, name, { value: refuse });
  }
  if (kind !== "RegExp" && !Object.hasOwn(object, stateKey)) {
    Object.freeze(object);
    return;
  }
  // Assigning a per-thread field writes to the state's key, and matching writes to `lastIndex`.
  for (const name of Object.getOwnPropertyNames(object)) {
    if (kind === "RegExp" && name === "lastIndex") continue;
    Object.defineProperty(object, name, { writable: false, configurable: false });
  }
  Object.preventExtensions(object);
}
