import { definitionOf } from "../../engine/definition.js";
import { shared } from "../../realm.js";
import { ReactorDiError } from "../../error.js";
import type { Kind } from "./rows.js";

/** The methods that change what freezing does not protect. */
const MUTATORS: Readonly<Partial<Record<Kind, readonly string[]>>> = {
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

/** Whether a property is one that `makeReadOnly` added. A constant may be part of several shared modules. */
export function isRefusal(object: object, key: string): boolean {
  return Object.getOwnPropertyDescriptor(object, key)!.value === refuse;
}

export function makeReadOnly(object: object, kind: Kind): void {
  // Own properties, so that the prototype stays what tests of equality expect.
  for (const name of MUTATORS[kind] ?? []) {
    if (name in object) Reflect.defineProperty(object, name, { value: refuse });
  }
  if (kind !== "RegExp" && !definitionOf(object)) {
    Object.freeze(object);
    return;
  }
  // The key of the state stays writable, for what each thread may assign; `lastIndex` too, or matching would throw.
  for (const name of Object.getOwnPropertyNames(object)) {
    if (kind === "RegExp" && name === "lastIndex") continue;
    Object.defineProperty(object, name, { writable: false, configurable: false });
  }
  Object.preventExtensions(object);
}
