import { fault } from "../fault.js";
import { ABSENT, type Constructor, type Holder } from "../realm.js";
import { lookUp } from "./members.js";
import { type Dependency, wiringOf } from "./model.js";
import { stack } from "./stack.js";

/** The default of a named constructor parameter: its owner's answer, or none after a plain `new`. */
export function argument(type: Constructor, name: string): unknown {
  const { frame } = stack;
  if (frame?.prototype !== type.prototype) return undefined;
  const { parameters } = wiringOf(type.prototype)!;
  const index = parameters.findIndex((parameter) => parameter.name === name);
  // A subclass with a constructor of its own chooses what to pass to `super`, and a parameter that
  // comes up again belongs to a plain `new` of the same class.
  if (index < frame.filled) return undefined;
  frame.filled = index + 1;
  return readParameter(frame.owner, parameters[index]!, ABSENT);
}

/** `first` is the nearest owner's answer, or `ABSENT` if none was asked. */
export function readParameter(owner: Holder, parameter: Dependency, first: unknown): unknown {
  const value = lookUp(owner, parameter, first);
  if (value !== ABSENT) return value;
  if (parameter.optional) return undefined;
  throw fault("MISSING", parameter.label, (say) => say.missing(parameter.label, parameter, owner, []));
}
