import { ABSENT, type Holder } from "../../realm.js";
import { carry, makeIndirect, stateOf } from "../../wiring/identity.js";
import { wiringOf } from "../../wiring/model.js";
import { noteOf } from "../../wiring/slots.js";
import { setNote, setOwner, slotsOf } from "../../wiring/state.js";
import { fieldAt } from "../fields.js";
import type { Classes } from "./classes.js";
import type { Kind, ObjectRow, Value, Wired } from "./rows.js";

/** Where the values of a row come from. */
export interface Source {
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
  object: Holder,
  [, kind, , contents, properties, hidden, wired]: ObjectRow,
  source: Source,
): void {
  if (wired) fillWiring(object, wired, source);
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
function fillWiring(holder: Holder, { owner, assigned }: Wired, source: Source): void {
  const wiring = wiringOf(holder)!;
  const state = wiring.strategy || wiring.fields.size > 0 ? carry(holder) : stateOf(holder);
  const whenWhole = (value: Value, take: (whole: unknown) => void): void => {
    if (source.isLate(value)) source.late.push(() => take(source.valueOf(value)));
    else take(source.valueOf(value));
  };
  // Its owner may be made after it, and may have awaited getters.
  makeIndirect(state);
  if (owner !== undefined) whenWhole(owner, (whole) => setOwner(stateOf(holder), whole as Holder));
  for (const [position, value] of assigned) {
    const { slot } = fieldAt(wiring, position);
    const note = { slot, assigned: true, replaced: ABSENT, blocks: true };
    setNote(state, slot, note);
    whenWhole(value, (whole) => {
      // `attach` may have assigned it meanwhile.
      if (noteOf(holder, slot) !== note) return;
      setNote(stateOf(holder), slot, { ...note, value: whole });
      slotsOf(stateOf(holder))[slot] = whole;
    });
  }
}

/** Holds a late value's place, and so the order of the keys. */
const PLACEHOLDER = /* @__PURE__ */ Symbol("not read yet");

function put(object: Holder, key: PropertyKey, value: Value, enumerable: boolean, source: Source): void {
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
