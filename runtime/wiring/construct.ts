import { ReactorDiError } from "../error.js";
import { type Constructor, type Holder, OWNER, realm } from "../realm.js";
import { writeSlot } from "./slots.js";

/** Builds a provider's class with `owner` as its owner. */
export function construct(owner: Holder, slot: symbol, type: unknown): Holder {
  if (!isClass(type)) {
    throw new ReactorDiError(
      "NOT_A_CLASS",
      `${slot.description} cannot be built: its type is not a class at run time. Write Make<Type, Class> to build a class, or Lookup<Type> to take the value from an owner.`,
    );
  }
  enter(owner, slot, type.prototype);
  try {
    return new type();
  } finally {
    leave();
  }
}

export function isClass(type: unknown): type is Constructor {
  return typeof type === "function" && type.prototype !== undefined;
}

/** Opens the frame from which an instance of `prototype` takes its owner and its arguments. */
export function enter(owner: Holder, slot: symbol, prototype: unknown): void {
  const outer = realm.frame;
  for (let frame = outer; frame; frame = frame.outer) {
    if (frame.slot === slot && frame.owner === owner) throw cycle(slot);
  }
  realm.frame = { owner, slot, prototype, outer, instance: undefined, filled: 0 };
  realm.path[realm.depth++] = slot;
}

export function leave(): void {
  realm.frame = realm.frame!.outer;
  realm.depth--;
}

/** The error for reaching `slot` again, with the path from the first read to the first repeat. */
export function cycle(slot: symbol): ReactorDiError {
  const path = [...realm.path.slice(0, realm.depth), slot];
  const end = path.findIndex((step, index) => path.indexOf(step) < index);
  return new ReactorDiError(
    "CYCLE",
    `Construction runs in a circle: ${path
      .slice(0, end + 1)
      .map((step) => step.description)
      .join(" -> ")}. Make one of these dependencies an open field, and read it after construction.`,
  );
}

/** The owner of an instance that is being initialized; none after a plain `new`. */
export function adopt(self: object): Holder | undefined {
  const { frame } = realm;
  if (!frame || frame.prototype !== Object.getPrototypeOf(self)) return undefined;
  return (frame.instance ??= self) === self ? frame.owner : undefined;
}

export function ownerOf(self: Holder): Holder | undefined {
  // An undecorated superclass may read a field before the subclass's initializers have run.
  if (!(OWNER in self)) writeSlot(self, OWNER, adopt(self));
  return self[OWNER];
}
