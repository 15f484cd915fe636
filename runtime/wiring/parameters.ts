import { ABSENT, type Constructor, DEEP, type Holder, OWNER, realm } from "../realm.js";
import { enter, leave } from "./construct.js";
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
  return lookUpParameter(frame.owner, type, index);
}

/** An argument for a class that is built without a frame. `ask` reads it from one owner. */
export function inject(
  owner: Holder,
  slot: symbol,
  type: Constructor,
  name: string,
  ask: (owner: Holder) => unknown,
): unknown {
  const { depth, path } = realm;
  if (depth >= DEEP) return injectWatched(owner, slot, type, name);
  path[depth] = slot;
  realm.depth = depth + 1;
  try {
    let value: unknown = ABSENT;
    for (let above: Holder | undefined = owner; above && (value = ask(above)) === ABSENT;)
      above = above[OWNER];
    const isPlain = value !== ABSENT && value !== undefined && typeof value !== "function";
    return isPlain ? value : lookUpParameter(owner, type, indexOf(type, name), value);
  } finally {
    realm.depth = depth;
  }
}

function injectWatched(owner: Holder, slot: symbol, type: Constructor, name: string): unknown {
  enter(owner, slot, undefined);
  try {
    return lookUpParameter(owner, type, indexOf(type, name));
  } finally {
    leave();
  }
}

function indexOf(type: Constructor, name: string): number {
  return wiringOf(type.prototype)!.parameters.findIndex((parameter) => parameter.name === name);
}

function lookUpParameter(owner: Holder, type: Constructor, index: number, first: unknown = ABSENT): unknown {
  const { parameters, spec } = wiringOf(type.prototype)!;
  const parameter = parameters[index]!;
  const value = lookUp(owner, parameter, first);
  if (value !== ABSENT) return value;
  if (parameter.optional) return undefined;
  throw missing(`the parameter ${parameter.name} of ${spec.name}`, parameter, owner);
}
