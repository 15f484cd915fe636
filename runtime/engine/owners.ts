import { shared } from "../realm.js";
import type { State } from "./state.js";

/** A subclass of this puts its private fields on the object that it is given. */
class Given {
  constructor(object: object) {
    return object;
  }
}

const others = new WeakMap<object, State>();

class Owned extends Given {
  #owner: State;

  constructor(object: object, owner: State) {
    super(object);
    this.#owner = owner;
  }

  static get(object: object): State | undefined {
    return #owner in object ? object.#owner : others.get(object);
  }

  static set(object: object, owner: State): void {
    try {
      void new Owned(object, owner);
    } catch {
      // The object has the field already, or the engine does not let it have one.
      if (#owner in object) object.#owner = owner;
      else others.set(object, owner);
    }
  }
}

/**
 * The owners of the objects that had no state when their constructor ended. A private field does the job of a
 * `WeakMap` here, since `WeakMap.set` takes longer than building a component.
 */
export const owners = shared<{
  get(object: object): State | undefined;
  set(object: object, owner: State): void;
}>("owners", Owned);
