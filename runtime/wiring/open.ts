import { fault } from "../fault.js";
import { ABSENT, type Holder } from "../realm.js";
import { describe } from "./cycle.js";
import { ownerOf } from "./identity.js";
import { answer, lookUp } from "./members.js";
import { type Field, nameOf } from "./model.js";
import { has } from "./reflect.js";
import { hold, noteOf, peek } from "./slots.js";
import { type Reading, stack } from "./stack.js";

/** Reads an open field. `first` is the nearest owner's answer, or `ABSENT` if none was asked. */
export function readOpen(self: Holder, field: Field, first: unknown): unknown {
  const note = noteOf(self, field.slot);
  if (note?.assigned) return note.value;
  const { reading: outer, depth } = stack;
  const reading: Reading = { self, field, depth, outer };
  checkCircle(reading);
  stack.reading = reading;
  try {
    const bases: (Holder | undefined)[] = [];
    for (const route of field.routes) {
      const base = readBase(reading, route.base);
      if (base && has(base, route.name)) return answer(base, route.name, field, ABSENT);
      bases.push(base);
    }
    const value = (stack.fromOwners ?? fromOwners)(self, field, first);
    if (value !== ABSENT) return value;
    // A base that nothing provides is merely absent: the field that wants it may still come from elsewhere.
    if (field.optional || (outer?.self === self && outer.base === field.name)) return undefined;
    const label = `${nameOf(self)}.${field.name}`;
    throw fault("MISSING", label, (say) => say.missing(label, field, ownerOf(self), bases));
  } finally {
    stack.reading = outer;
  }
}

/** What the field has kept, or else what an owner has; `ABSENT` if none has. */
export function fromOwners(self: Holder, field: Field, first: unknown): unknown {
  const held = peek(self, field.slot);
  const value = held === ABSENT ? lookUp(ownerOf(self), field, first) : held;
  return value === ABSENT ? value : hold(self, field, value);
}

function readBase(reading: Reading, name: string): Holder | undefined {
  const { self } = reading;
  // Stacked bases may each fit the other's prefix; one that is waiting itself cannot answer.
  for (let other = reading.outer; other; other = other.outer) {
    if (other.self === self && other.field.name === name && other.base) return undefined;
  }
  reading.base = name;
  const value = self[name];
  reading.base = undefined;
  return value === undefined || value === null ? undefined : (Object(value) as Holder);
}

/** A circle that passes through a construction is left to the frames, which know its whole path. */
function checkCircle({ self, field, depth, outer }: Reading): void {
  const steps = [field];
  for (let other = outer; other?.depth === depth; other = other.outer) {
    steps.unshift(other.field);
    if (other.self !== self || other.field !== field) continue;
    const path = describe(steps);
    throw fault("CYCLE", path, (say) => say.readingCircle(path));
  }
}
