import { ABSENT, type Constructor, type Holder, realm } from "../realm.js";
import { lookUp } from "./members.js";
import { missing } from "./missing.js";
import { wiringOf } from "./model.js";

/** The default of a named constructor parameter: its owner's answer, or none after a plain `new`. */
export function argument(type: Constructor, name: string): unknown {
  const { frame } = realm;
  if (frame?.prototype !== type.prototype) return undefined;
  const index = indexOf(type, name);
  // A subclass with a constructor of its own chooses what to pass to `super`, and a parameter that
  // comes up again belongs to a plain `new` of the same class.
  if (index < frame.filled) return undefined;
  frame.filled = index + 1;
  return lookUpParameter(frame.owner, type, index, ABSENT);
}

/** An argument for a builder. `first` is the nearest owner's answer, or `ABSENT` if it could not ask. */
export function inject(owner: Holder, type: Constructor, name: string, first: unknown): unknown {
  return typeof first === "object" ? first : injectOther(owner, type, name, first);
}

function injectOther(owner: Holder, type: Constructor, name: string, first: unknown): unknown {
  const isPlain = first !== undefined && first !== ABSENT && typeof first !== "function";
  return isPlain ? first : lookUpParameter(owner, type, indexOf(type, name), first);
}

function indexOf(type: Constructor, name: string): number {
  return wiringOf(type.prototype)!.parameters.findIndex((parameter) => parameter.name === name);
}

function lookUpParameter(owner: Holder, type: Constructor, index: number, first: unknown): unknown {
  const { parameters, spec } = wiringOf(type.prototype)!;
  const parameter = parameters[index]!;
  const value = lookUp(owner, parameter, first);
  if (value !== ABSENT) return value;
  if (parameter.optional) return undefined;
  throw missing(`the parameter ${parameter.name} of ${spec.name}`, parameter, owner);
}
