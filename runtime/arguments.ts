import { definitionOf, memberName, nameOf } from "./engine/definition.js";
import { stateOf } from "./engine/instances.js";
import { type Constructor, has, type Instance, isClass, isObject } from "./engine/objects.js";
import type { State } from "./engine/state.js";
import { fault } from "./fault.js";

export function checkClass(caller: string, type: unknown): Constructor {
  if (isClass(type)) return type;
  throw fault("NOT_A_CLASS", caller, (say) => say.notAClass(caller, type));
}

/** Gives the state of any object. A proxy has that of its target. */
export function checkInstance(caller: string, object: unknown): State {
  if (isObject(object)) return stateOf(object);
  throw fault("INVALID_ARGUMENT", caller, (say) => say.notAnInstance(caller, object));
}

export function checkModule(caller: string, module: unknown): State {
  const state = checkInstance(caller, module);
  if (definitionOf(module)) return state;
  throw fault("INVALID_ARGUMENT", nameOf(state.self), (say) => say.notAModule(caller, state.self));
}

export function checkValues(caller: string, values: unknown): Instance {
  // These have no keys to refuse, so they would pass for no values at all.
  const isKeyless = values instanceof Promise || values instanceof Map;
  if (isObject(values) && !Array.isArray(values) && !isKeyless) return values;
  throw fault("INVALID_ARGUMENT", caller, (say) => say.notValues(caller, values));
}

export function checkMember(module: Instance, key: string): void {
  if (!has(module, key)) throw fault("MISSING", memberName(module, key), (say) => say.noMember(module, key));
}

export function checkArgument(
  isRight: unknown,
  caller: string,
  name: string,
  given: unknown,
  expected: string,
): void {
  if (!isRight)
    throw fault("INVALID_ARGUMENT", caller, (say) => say.wrongArgument(caller, name, given, expected));
}
