import { definitionOf } from "../../engine/definition.js";
import { extend, stateOf } from "../../engine/instances.js";
import type { Instance } from "../../engine/objects.js";
import type { Tree } from "../../engine/state.js";
import { assignInState } from "../../engine/write.js";
import type { Classes } from "./classes.js";
import type { Kind, ObjectRow, Value, Wired } from "./rows.js";

/** Where the values of a row come from. */
export interface Source {
  readonly tree: Tree;
  valueOf(value: Value): unknown;
  /** Whether a value can be had only when the other objects are whole. */
  isLate(value: Value): boolean;
  /** What is left to do then. */
  readonly late: (() => void)[];
}

const BUILT_INS: Record<Exclude<Kind, "Object">, (contents: readonly Value[]) => object> = {
  Array: () => [],
  Map: () => new Map(),
  Set: () => new Set(),
  Date: ([time]) => new Date(time as number),
  RegExp: ([source, flags]) => new RegExp(source as string, flags as string),
};

/** An object of the right kind and class, still without the values that may link to other rows. */
export function makeShell([, kind, type, contents]: ObjectRow, classes: Classes): object {
  const prototype = type && classes.prototypeOf(type);
  if (kind === "Object") return prototype === undefined ? {} : (Object.create(prototype) as object);
  const shell = BUILT_INS[kind](contents);
  return prototype ? (Object.setPrototypeOf(shell, prototype) as object) : shell;
}

export function fill(
  object: Instance,
  [, kind, , contents, properties, hidden, wired]: ObjectRow,
  source: Source,
): void {
  if (wired) fillFields(object, wired, source);
  if (kind === "Array") {
    for (let index = 1; index < contents.length; index++)
      put(object, index - 1, contents[index], true, source);
    object.length = contents[0];
  } else if (kind === "Map" || kind === "Set") {
    if (contents.some(source.isLate)) source.late.push(() => fillCollection(object, kind, contents, source));
    else fillCollection(object, kind, contents, source);
  }
  for (let index = 0; index < properties.length; index += 2) {
    const name = properties[index] as string;
    put(object, name, properties[index + 1], !hidden?.includes(name), source);
  }
}

function fillCollection(
  object: object,
  kind: "Map" | "Set",
  contents: readonly Value[],
  { valueOf }: Source,
): void {
  if (kind === "Set") for (const item of contents) Set.prototype.add.call(object, valueOf(item));
  else {
    for (let index = 0; index < contents.length; index += 2) {
      Map.prototype.set.call(object, valueOf(contents[index]), valueOf(contents[index + 1]));
    }
  }
}

/** Does what the generated field initializers would have done. */
function fillFields(holder: Instance, { owner, assigned }: Wired, source: Source): void {
  const definition = definitionOf(holder)!;
  if (definition.strategy || definition.fields.length > 0) extend(holder, []);
  const state = stateOf(holder);
  state.tree = source.tree;
  const whenWhole = (value: Value, take: (whole: unknown) => void): void => {
    if (source.isLate(value)) source.late.push(() => take(source.valueOf(value)));
    else take(source.valueOf(value));
  };
  if (owner !== undefined) whenWhole(owner, (whole) => (state.owner = stateOf(whole as Instance)));
  for (const [index, value] of assigned) {
    assignInState(state, definition.fields[index]!, PLACEHOLDER);
    whenWhole(value, (whole) => {
      // `attach` may have assigned it meanwhile.
      if (state.values[index] === PLACEHOLDER) state.values[index] = whole;
    });
  }
}

/** Holds a late value's place, and so the order of the keys. */
const PLACEHOLDER = /* @__PURE__ */ Symbol("not read yet");

function put(object: Instance, key: PropertyKey, value: Value, enumerable: boolean, source: Source): void {
  const isLate = source.isLate(value);
  const initial = isLate ? PLACEHOLDER : source.valueOf(value);
  if (typeof key === "number") object[key] = initial;
  // Not an assignment, which would run a setter of the class, or that of `__proto__`.
  else Object.defineProperty(object, key, { value: initial, enumerable, writable: true, configurable: true });
  if (!isLate) return;
  source.late.push(() => {
    // `attach` may have assigned it meanwhile.
    if (object[key] === PLACEHOLDER) object[key] = source.valueOf(value);
  });
}
