import { ReactorDiError } from "../error.js";
import { type Constructor, type Frame, type Holder, OWNER, realm } from "../realm.js";
import { cycle } from "./cycle.js";
import { writeSlot } from "./slots.js";

// An engine folds a local constant into optimized code, but loads an import each time.
const state = realm;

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
  const { frame: outer, depth } = realm;
  for (let frame = outer; frame; frame = frame.outer) {
    if (frame.slot === slot && frame.owner === owner) throw cycle(slot);
  }
  realm.frame = { owner, slot, prototype, outer, depth, instance: undefined, filled: 0 };
  realm.depth++;
}

export function leave(): void {
  realm.frame = realm.frame!.outer;
  realm.depth--;
}

/** The owner of an instance that is being initialized; none after a plain `new`. */
export function adopt(self: object): Holder | undefined {
  // Split in two, because engines inline only tiny functions into every constructor.
  return state.frame && claim(state.frame, self);
}

function claim(frame: Frame, self: object): Holder | undefined {
  return frame.prototype === Object.getPrototypeOf(self) && (frame.instance ??= self) === self
    ? frame.owner
    : undefined;
}

export function ownerOf(self: Holder): Holder | undefined {
  // An undecorated superclass may read a field before the subclass's initializers have run.
  if (!(OWNER in self)) writeSlot(self, OWNER, adopt(self));
  return self[OWNER];
}
