import { ABSENT, type Constructor, type Holder, OWNER, realm } from "../realm.js";
import { cycle } from "./construct.js";
import { lookUp } from "./members.js";
import { missing } from "./missing.js";
import { wiringOf } from "./model.js";

/** `inject` opens no frame, so it looks for a circle only at every so many levels. */
const CYCLE_CHECK_INTERVAL = 64;

/** The default of a named constructor parameter: its owner's answer, or none after a plain `new`. */
export function argument(type: Constructor, name: string): unknown {
  const { frame } = realm;
  return frame?.prototype === type.prototype ? lookUpParameter(frame.owner, type, name) : undefined;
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
  if (depth > 0 && depth % CYCLE_CHECK_INTERVAL === 0 && path.lastIndexOf(slot, depth - 1) >= 0)
    throw cycle(slot);
  path[depth] = slot;
  realm.depth = depth + 1;
  try {
    let value: unknown = ABSENT;
    for (let above: Holder | undefined = owner; above && (value = ask(above)) === ABSENT;)
      above = above[OWNER];
    const isPlain = value !== ABSENT && value !== undefined && typeof value !== "function";
    return isPlain ? value : lookUpParameter(owner, type, name, value);
  } finally {
    realm.depth = depth;
  }
}

function lookUpParameter(owner: Holder, type: Constructor, name: string, first: unknown = ABSENT): unknown {
  const wiring = wiringOf(type.prototype)!;
  const parameter = wiring.parameters.find((candidate) => candidate.name === name);
  // A subclass with a constructor of its own chooses what to pass to `super`.
  if (!parameter) return undefined;
  const value = lookUp(owner, parameter, first);
  if (value !== ABSENT) return value;
  if (parameter.optional) return undefined;
  throw missing(`the parameter ${name} of ${wiring.spec.name}`, parameter, owner);
}
