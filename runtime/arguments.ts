import { fault } from "./fault.js";
import type { Constructor, Holder } from "./realm.js";
import { realOf } from "./wiring/identity.js";
import { nameOf, wiringOf } from "./wiring/model.js";
import { has, isClass, isObject } from "./wiring/reflect.js";

/** Values for some of a module's members. An awaited getter also takes a plain value. */
export type Values<M> = { [Key in keyof M as Key extends string ? Key : never]?: M[Key] | Settled<M[Key]> };

type Settled<T> = T extends Promise<infer Value> ? Value : never;

export function checkClass(caller: string, type: unknown): Constructor {
  if (isClass(type)) return type;
  throw fault("NOT_A_CLASS", caller, (say) => say.notAClass(caller, type));
}

/** Gives the object itself, also if `module` is a proxy of it. */
export function checkInstance(caller: string, module: unknown): Holder {
  if (isObject(module)) return realOf(module);
  throw fault("INVALID_ARGUMENT", caller, (say) => say.notAnInstance(caller, module));
}

export function checkValues(caller: string, values: unknown): Holder {
  // These have no keys to refuse, so they would pass for no values at all.
  const isKeyless = values instanceof Promise || values instanceof Map;
  if (isObject(values) && !Array.isArray(values) && !isKeyless) return values;
  throw fault("INVALID_ARGUMENT", caller, (say) => say.notValues(caller, values));
}

export function checkMember(module: Holder, key: string): void {
  if (!has(module, key))
    throw fault("MISSING", `${nameOf(module)}.${key}`, (say) => say.noMember(module, key));
}

export function checkWired(caller: string, module: Holder): Holder {
  if (wiringOf(module)) return module;
  throw fault("INVALID_ARGUMENT", nameOf(module), (say) => say.notAModule(caller, module));
}
