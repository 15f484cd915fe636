import { ABSENT, type Holder, OWNER } from "../realm.js";
import { isObject } from "../wiring/members.js";
import { type Field, isInjected, wiringOf } from "../wiring/model.js";
import { noteOf, peek } from "../wiring/slots.js";
import { settled } from "./graph.js";

/** A value that an object built and cached. */
export interface Item {
  readonly holder: Holder;
  readonly field: Field;
  /** For a fulfilled `@cached` promise, its value. */
  readonly value: unknown;
}

export interface Inventory {
  /** The root, and the modules and components below it. */
  readonly holders: Holder[];
  readonly items: Item[];
}

/** What `root` and the objects it built have built and cached. Builds nothing. */
export function takeInventory(root: Holder): Inventory {
  const holders = [root];
  const items: Item[] = [];
  for (const holder of holders) {
    for (const field of wiringOf(holder)?.builders ?? []) {
      const value = builtValue(holder, field);
      if (value === ABSENT) continue;
      // Only a getter can pass off someone else's object as its own.
      if (field.factory && !field.factory.dispose && isObject(value) && isBorrowed(root, holder, value))
        continue;
      items.push({ holder, field, value });
      if (
        wiringOf(value)?.builders.length &&
        field.factory?.dispose !== false &&
        !(field.factory && holders.includes(value as Holder))
      ) {
        holders.push(value as Holder);
      }
    }
  }
  return { holders, items };
}

function builtValue(holder: Holder, { slot }: Field): unknown {
  const note = noteOf(holder, slot);
  return settled(note?.assigned ? (note.replaced ?? ABSENT) : peek(holder, slot));
}

/** Whether `value` was assigned to `holder` or an owner of it, or belongs above `root`. */
function isBorrowed(root: Holder, holder: Holder, value: Holder): boolean {
  if (value === root) return true;
  for (let inside: Holder | undefined = holder; inside && inside !== root[OWNER]; inside = inside[OWNER]) {
    for (const { slot } of wiringOf(inside)?.fields.values() ?? []) {
      if (inside[slot] === value && noteOf(inside, slot)?.assigned) return true;
    }
  }
  const outside = new Set<Holder>();
  for (let above = root[OWNER]; above; above = above[OWNER]) outside.add(above);
  for (const other of outside) {
    if (other === value || Object.values(other).includes(value)) return true;
    for (const field of wiringOf(other)?.fields.values() ?? []) {
      const held = settled(peek(other, field.slot));
      if (held === value) return true;
      if (held !== root && !isInjected(field) && wiringOf(held)) outside.add(held as Holder);
    }
  }
  return false;
}
