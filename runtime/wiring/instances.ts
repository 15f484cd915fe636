import type { Holder } from "../realm.js";
import { adopt, carry } from "./identity.js";
import { fieldNamed } from "./model.js";
import { clear } from "./slots.js";
import { stack as shared } from "./stack.js";
import { noteIn, type State, States as Shared } from "./state.js";

// An engine folds a local constant into optimized code, but loads an import each time.
const [stack, States] = [shared, Shared];
const { self: selfOf, setOwner } = States;

/** A slot for a field whose name will not do as one. */
export const slot = (name: string): symbol => Symbol(name);

const adopted = (made: State): State => (stack.frame ? adopt(made) : made);

/** The state of a new instance of a class that has no superclass. */
export const state = (self: Holder, slots: Holder): State => adopted(new States(self, slots));

/** Gives what a builder has made its owner. */
export const own = (module: State, made: State): Holder => setOwner(made, selfOf(module));

/** Gives an instance of a subclass a state, if its superclass has not. `names` are its open fields. */
export function extend(self: Holder, names: readonly string[] = []): State {
  const carried = carry(self);
  for (const name of names) {
    // A superclass that merely declares the field has defined it as `undefined`, or assigned that.
    const hiding = Object.getOwnPropertyDescriptor(self, name);
    if (hiding?.writable && hiding.value === undefined) Reflect.deleteProperty(self, name);
    const key = fieldNamed(self, name)?.slot ?? name;
    const note = noteIn(carried, key);
    if (note?.assigned && note.value === undefined) clear(carried, key);
  }
  return carried;
}
