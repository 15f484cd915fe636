import { ReactorDiError } from "../error.js";
import type { Constructor, Holder } from "../realm.js";
import { isClass } from "../wiring/construct.js";
import { has, isObject } from "../wiring/members.js";
import { hint } from "../wiring/missing.js";
import { nameOf, type Wiring, wiringOf } from "../wiring/model.js";

/** Values for some of a module's members. */
export type Values<M> = { [Key in keyof M as Key extends string ? Key : never]?: M[Key] };

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  const kind = isClass(value) ? "class" : isObject(value) ? nameOf(value) : typeof value;
  return isObject(value) ? `an instance of ${kind}` : `a ${kind}`;
}

export function checkClass(caller: string, type: unknown): Constructor {
  if (isClass(type)) return type;
  throw new ReactorDiError(
    "NOT_A_CLASS",
    `${caller}() needs a class, and got ${kindOf(type)}. Pass the class itself.`,
  );
}

export function checkInstance(caller: string, module: unknown): Holder {
  if (isObject(module)) return module;
  throw new ReactorDiError(
    "INVALID_ARGUMENT",
    `The first argument of ${caller}() is ${kindOf(module)}. Pass an instance of a module.`,
  );
}

export function checkValues(caller: string, values: unknown): Holder {
  // These have no keys to refuse, so they would pass for no values at all.
  const isKeyless = values instanceof Promise || values instanceof Map;
  if (isObject(values) && !Array.isArray(values) && !isKeyless) return values;
  throw new ReactorDiError(
    "INVALID_ARGUMENT",
    `The values for ${caller}() are ${kindOf(values)}. Pass an object of members by name.`,
  );
}

export function checkMember(module: Holder, key: string): void {
  if (has(module, key)) return;
  throw new ReactorDiError(
    "MISSING",
    `${nameOf(module)} has no member ${key}${hint(module, key) || "."} Declare it there, or leave it out of the values.`,
  );
}

export function checkWired(caller: string, module: Holder): Wiring {
  const wiring = wiringOf(module);
  if (wiring) return wiring;
  throw new ReactorDiError(
    "INVALID_ARGUMENT",
    `${caller}() needs a module, and ${nameOf(module)} is none. Put @module on its class.`,
  );
}
