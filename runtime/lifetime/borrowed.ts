import { type Holder, OWNER } from "../realm.js";
import { isObject } from "../wiring/members.js";
import { type Field, isInjected, keysOf } from "../wiring/model.js";
import { heldBy, isAssigned, isWithin, wiringIn } from "./contents.js";
import { outlineOf, REACH } from "./outline.js";

// A `@cached` getter may return an object that it did not make. Searching all that the owners hold
// would make each request pay for the size of the app, so the search starts from what the getter reads.
// It never looks into what was built inside `root`, which may hold the object as its user.

/** Whether `value`, which the getter `name` of `holder` returned, was assigned or came from above `root`. */
export function isBorrowed(root: Holder, holder: Holder, name: string, value: Holder): boolean {
  if (isWithin(holder, value)) return true;
  return !(wiringIn(value) && value[OWNER] === holder) && readsLoan(root, holder, name, value);
}

function readsLoan(root: Holder, reader: Holder, name: string, value: Holder): boolean {
  const lends = (from: Holder | undefined, key: string): boolean => {
    let source = from;
    while (source && !(key in source)) source = source[OWNER];
    if (!source) return false;
    const isData = Object.hasOwn(source, key);
    const field = isData ? undefined : wiringIn(source)?.named.get(key);
    if (field ? isGiven(root, source, field) : isData)
      return leadsTo(heldBy(source, key, field), value, REACH - 1);
    if (field && isInjected(field)) return keysOf(field).some((wanted) => lends(source[OWNER], wanted));
    return source !== reader && readsLoan(root, source, key, value);
  };
  const wiring = wiringIn(reader);
  return (
    !!wiring &&
    outlineOf(wiring)
      .near(name)
      .some((key) => lends(reader, key))
  );
}

/** Whether a field's value was assigned, or came into `root` from above. */
function isGiven(root: Holder, source: Holder, field: Field): boolean {
  if (isAssigned(source, field.slot)) return true;
  return source === root ? isInjected(field) : isWithin(root, source);
}

function leadsTo(from: unknown, value: Holder, reach: number): boolean {
  if (from === value) return true;
  if (reach === 0 || !isObject(from) || Array.isArray(from) || ArrayBuffer.isView(from)) return false;
  for (const field of wiringIn(from)?.fields.values() ?? []) {
    if (leadsTo(heldBy(from, field.name, field), value, reach - 1)) return true;
  }
  return Object.keys(from).some((key) => heldBy(from, key, undefined) === value);
}
