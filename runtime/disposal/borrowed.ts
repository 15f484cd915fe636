import type { Holder } from "../realm.js";
import { heldBy, isAssigned, isWithin } from "../usage/contents.js";
import { ANYTHING, askedBy, asksOf, readsOf } from "../usage/outline.js";
import { lineOf, ownerOf } from "../wiring/identity.js";
import { type Field, isInjected, keysOf, type Wiring, wiringOf } from "../wiring/model.js";
import { isObject } from "../wiring/reflect.js";

// A `@cached` getter may return an object that it did not make. Searching all that the owners hold
// would make each request pay for the size of the app, so the search starts from what the getter reads.
// It never looks into what was built inside `root`, which may hold the object as its user.

/** How many names deep a getter is taken to reach, as in `this.app.storage.db`. */
const REACH = 3;

/** Whether `value`, which the getter `name` of `holder` returned, was assigned or came from above `root`. */
export function isBorrowed(root: Holder, holder: Holder, name: string, value: Holder): boolean {
  if (isWithin(holder, value)) return true;
  return !(wiringOf(value) && ownerOf(value) === holder) && readsLoan(root, holder, name, value);
}

function readsLoan(root: Holder, reader: Holder, name: string, value: Holder): boolean {
  const lends = (from: Holder | undefined, key: string): boolean => {
    const source = lineOf(from).find((owner) => key in owner);
    // A path leads through its head.
    if (!source) return key.includes(".") && lends(from, key.slice(0, key.lastIndexOf(".")));
    const isData = Object.hasOwn(source, key);
    const field = isData ? undefined : wiringOf(source)?.named.get(key);
    if (field ? isGiven(root, source, field) : isData)
      return leadsTo(heldBy(source, key, field), value, REACH - 1);
    if (field && isInjected(field)) return keysOf(field).some((wanted) => lends(ownerOf(source), wanted));
    return source !== reader && readsLoan(root, source, key, value);
  };
  const wiring = wiringOf(reader);
  return !!wiring && namesNear(wiring, name).some((key) => lends(reader, key));
}

/** The names that a member uses, directly or through a few others, on an instance or on its owners. */
function namesNear(wiring: Wiring, start: string): string[] {
  const depths = new Map([[start, 0]]);
  for (const [name, depth] of depths) {
    const field = wiring.named.get(name);
    const asked = field ? [...field.routes.map(({ base }) => base), ...askedBy(field)] : [];
    const used = name === ANYTHING ? asksOf(wiring) : [...readsOf(wiring, name), ...asked];
    // A plain getter or method is only more of the same code.
    for (const next of depth < REACH ? used : [])
      if (!depths.has(next)) depths.set(next, depth + +wiring.named.has(next));
  }
  return [...depths.keys()].slice(1);
}

/** Whether a field's value was assigned, or came into `root` from above. */
function isGiven(root: Holder, source: Holder, field: Field): boolean {
  return isAssigned(source, field.slot) || (source === root ? isInjected(field) : isWithin(root, source));
}

function leadsTo(from: unknown, value: Holder, reach: number): boolean {
  if (from === value) return true;
  if (reach === 0 || !isObject(from) || Array.isArray(from) || ArrayBuffer.isView(from)) return false;
  for (const field of wiringOf(from)?.fields.values() ?? []) {
    if (leadsTo(heldBy(from, field.name, field), value, reach - 1)) return true;
  }
  return Object.keys(from).some((key) => heldBy(from, key, undefined) === value);
}
