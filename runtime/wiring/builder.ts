import type { Constructor, Holder } from "../realm.js";
import { unwind } from "./cycle.js";
import { read } from "./inline.js";
import type { Slot, Wiring } from "./model.js";
import { fieldAt } from "./read.js";
import { stack as shared } from "./stack.js";
import { isUsual, selfOf, type State } from "./state.js";

// An engine folds a local constant into optimized code, but loads an import each time.
const stack = shared;

/** Deeper than real programs nest, and well within the stack. */
const DEPTH = 256;

/** Builds an instance for the module of `owner`. There is no slot if a program asked for it. */
export type Build = (owner: State, slot?: Slot) => unknown;

/** The short way to build a class whose construction runs no user code. It shows nothing of the class. */
export class Builder {
  readonly #wiring: Wiring;
  readonly #build: Build;
  #type: unknown = null;

  constructor(wiring: Wiring, build: Build) {
    this.#wiring = wiring;
    this.#build = wiring.parameters.length > 0 ? counted(build) : build;
  }

  /** None for a subclass, which inherits this object. */
  for(type: unknown): Build | undefined {
    return this.#type === type ? this.#build : this.#check(type as Constructor);
  }

  #check(type: Constructor): Build | undefined {
    const { prototype, named } = this.#wiring;
    // A mixin may have added open fields since the class was compiled.
    const isForeign = (key: string): boolean =>
      !named.has(key) && !!Object.getOwnPropertyDescriptor(prototype, key)!.set;
    if (type.prototype !== prototype || Object.getOwnPropertyNames(prototype).some(isForeign))
      return undefined;
    this.#type = type;
    return this.#build;
  }
}

/** Arguments may be built in a circle, which frames will notice once it is deep. */
function counted(build: Build): Build {
  return (owner, slot) => {
    if (stack.depth >= DEPTH) return read(owner, slot!);
    stack.depth++;
    try {
      const instance = build(owner) as Holder;
      stack.depth--;
      return instance;
    } catch (error) {
      stack.depth--;
      throw slot === undefined ? error : unwind(error, fieldAt(selfOf(owner), slot));
    }
  };
}

/** How a provider builds `type`. `known` is what the class has under `KEY`. */
export const builder = (owner: State, type: unknown, known: Builder | undefined): Build =>
  (isUsual(owner) && known?.for(type)) || (read as Build);
