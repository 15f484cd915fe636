// What code in format 1 calls, as `reactor-di/internal`. Published libraries contain such code.
import { extend } from "../engine/instances.js";
import { type Constructor, hasOwn, type Instance } from "../engine/objects.js";
import type { CachedOptions } from "../fields/cached.js";
import { defineOld, type OldClass, type OldField, replaced } from "./adapter.js";
import { unusedKeys } from "./slots.js";

export { ABSENT as absent, isObject } from "../engine/objects.js";
export { symbol as slot } from "../fields/cached.js";
export { argument, readSlot as read, writeSlot as assign } from "./adapter.js";

// The classes define these keys, and they hold nothing now.
export const self = Symbol.for("reactor-di.self");
export const build = Symbol.for("reactor-di.build");
export const owner = Symbol.for("reactor-di.owner");

type Named = OldField & { readonly name: string; readonly factory?: OldField };

interface Description extends Omit<OldClass, "fields" | "parameters"> {
  readonly name: string;
  readonly parameters?: readonly Named[];
  readonly fields?: readonly Named[];
}

const byName = (list: readonly Named[]): Record<string, OldField> =>
  Object.fromEntries(list.map((field) => [field.name, { ...field.factory, ...field }]));

export function define(type: Constructor, { name, parameters, fields = [], ...rest }: Description): void {
  for (const key of [owner, ...fields.map(({ slot }) => slot!)]) unusedKeys.add(key);
  const old = { ...rest, fields: byName(fields), ...(parameters && { parameters: byName(parameters) }) };
  defineOld(type, name, old, hasOwn(type, build));
}

export function factory(body: symbol, options?: CachedOptions): OldField {
  return { body, options: { dispose: options?.dispose } };
}

export function adopt(instance: Instance): void {
  extend(instance, []);
}

export {
  replaced as ascend,
  replaced as construct,
  replaced as descend,
  replaced as hold,
  replaced as inject,
  replaced as keep,
  replaced as member,
  replaced as unwind,
};
