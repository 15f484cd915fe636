import { fault } from "../fault.js";
import { ABSENT, type Holder } from "../realm.js";
import { construct } from "./construct.js";
import { detach, stateOf } from "./identity.js";
import { type Field, fieldNamed, isInjected, nameOf, type Slot, wiringOf } from "./model.js";
import { readOpen } from "./open.js";
import { isClass } from "./reflect.js";
import { guardOf, hold, noteOf, peek } from "./slots.js";

/** The field behind a slot. A mixin may have copied its accessor to a class that knows nothing of it. */
export function fieldAt(self: Holder, slot: Slot): Field {
  const name = typeof slot === "string" ? slot : slot.description!;
  const field = wiringOf(self)?.fields.get(slot) ?? fieldNamed(self, name);
  if (field) return field;
  throw fault("INVALID_ARGUMENT", `${nameOf(self)}.${name}`, (say) => say.strayGetter(self, name));
}

/** Reads a field by every rule. Generated getters inline the usual cases. */
export function readField(self: Holder, field: Field): unknown {
  if (isInjected(field)) return readOpen(self, field, ABSENT);
  const guard = guardOf(self);
  return guard ? guard.read(self, field) : provide(self, field);
}

/** The value of a provider or `@cached` getter, built now if need be. */
export function provide(self: Holder, field: Field): unknown {
  const held = peek(self, field.slot);
  if (held !== ABSENT) return noteOf(self, field.slot)?.assigned ? held : hold(self, field, held);
  const value = make(self, field);
  if (field.transient) return value;
  // Copies of a module share its singletons. Copies of anything else work a value out from their own data.
  if (!field.strategy && !wiringOf(self)?.strategy) detach(stateOf(self));
  return hold(self, field, value);
}

/** Runs a provider's constructor or a `@cached` getter, and keeps nothing. */
export function make(self: Holder, field: Field): unknown {
  if (field.make) return field.make(self, field);
  const type = field.builds!();
  if (isClass(type)) return construct(self, field, type);
  throw fault("NOT_A_CLASS", field.label, (say) => say.onlyAType(field.label));
}
