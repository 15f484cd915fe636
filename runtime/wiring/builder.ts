import { explanation } from "../fault.js";
import type { Constructor, Holder } from "../realm.js";
import { read } from "./inline.js";
import type { Description, Slot } from "./model.js";
import { fieldAt } from "./read.js";
import { stack as shared } from "./stack.js";
import { type State, States } from "./state.js";

// An engine folds a local constant into optimized code, but loads an import each time.
const stack = shared;
const { isUsual, self: selfOf } = States;

/** Deeper than real programs nest, and well within the stack. */
const DEPTH = 256;

/** Builds an instance for the module of `owner`. There is no slot if a program asked for it. */
export type Build = (owner: State, slot?: Slot) => unknown;

/** The short way to build a class whose construction runs no user code. It shows nothing of the class. */
export class Builder {
  readonly #prototype: Holder;
  readonly #fields: Description["fields"];
  readonly #build: Build;
  #type: unknown = null;

  constructor(prototype: Holder, { fields, parameters }: Description, build: Build) {
    this.#prototype = prototype;
    this.#fields = fields;
    this.#build = parameters ? counted(build) : build;
  }

  /** None for a subclass, which inherits this object. */
  for(type: unknown): Build | false {
    return this.#type === type && this.#build;
  }

  /** The same, the first time. */
  check(type: Constructor): Build | undefined {
    const prototype = this.#prototype;
    // A mixin may have added open fields since the class was compiled.
    const isForeign = (key: string): boolean =>
      !this.#fields?.[key] && !!Object.getOwnPropertyDescriptor(prototype, key)!.set;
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
      if (slot) explanation((say) => say.unwind(error, fieldAt(selfOf(owner), slot)));
      throw error;
    }
  };
}

const usual = (owner: State, type: unknown, known: Builder | undefined): Build | false | undefined =>
  known && isUsual(owner) && known.for(type);

function unusual(owner: State, type: unknown, known: Builder | undefined): Build {
  return (known && isUsual(owner) && known.check(type as Constructor)) || (read as Build);
}

/** How a provider builds `type`. `known` is what the class has under `KEY`. */
export const builder = (owner: State, type: unknown, known: Builder | undefined): Build =>
  usual(owner, type, known) || unusual(owner, type, known);
