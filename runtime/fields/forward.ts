import { type Definition, definitionOf, type Forward } from "../engine/definition.js";
import { copyField, type Field, isDependency, type Route } from "../engine/field.js";
import { ABSENT, has, type Instance } from "../engine/objects.js";
import { obtainThroughHook, withoutValue } from "../engine/read.js";
import { type Frame, key as stateKey, stack, type State } from "../engine/state.js";
import { readMember } from "./inject.js";
import { forwardedKey } from "./names.js";

const NO_BASES: readonly unknown[] = [];

/** Describes one `@lawOfDemeter`. `getBase` reads the base from an instance. */
/* @__NO_SIDE_EFFECTS__ */
export function forward(base: string, prefix: string, getBase: Route["getBase"]): Forward {
  return { base, prefix, getBase, apply: addRoutes };
}

/** A subclass's decorator also covers inherited fields, so each class has its own copies of them. */
function addRoutes({ fields, forwards }: Definition): void {
  for (const field of fields) {
    if (!isDependency(field) || field.flags.lookup !== undefined) continue;
    const routes = forwards.flatMap(({ base, prefix, getBase }) => {
      const key = forwardedKey(field.name, base, prefix);
      return key === undefined ? [] : [{ base, key, getBase }];
    });
    if (routes.length > 0) (fields[field.index] = copyField(field, { routes })).read = readForwarded;
  }
}

/** The bases come before a kept value, which is an owner's answer from when they lacked the name. */
function readForwarded(state: State, field: Field): unknown {
  const frame = stack.top!;
  const routes = field.details.routes!;
  let bases: readonly unknown[] = NO_BASES;
  for (let index = 0; index < routes.length; index++) {
    const { key } = routes[index]!;
    const base = readBase(frame, routes[index]!);
    // Most bases are plain data, which has no state and no awaited getter to look for.
    if (base !== undefined && (key === field.directKey ? key in base : has(base, key)))
      return readMember(base, stateKey in base ? definitionOf(base) : undefined, key, field);
    bases = [...bases, base];
  }
  const value = obtainThroughHook(state, field);
  return value === ABSENT ? withoutValue(frame, bases) : value;
}

function readBase(frame: Frame, { base, getBase }: Route): Instance | undefined {
  const { state } = frame;
  // Two bases may each fit the other's prefix. One that is waiting for a base itself cannot answer.
  for (let earlier = frame.parent; earlier; earlier = earlier.parent) {
    if (earlier.state === state && earlier.field.name === base && earlier.base !== undefined)
      return undefined;
  }
  frame.base = base;
  const value = getBase(state.self);
  frame.base = undefined;
  if (value === undefined || value === null) return undefined;
  return (typeof value === "object" ? value : Object(value)) as Instance;
}
