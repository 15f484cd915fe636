import { type Definition, definitionOf, nameOf } from "../../engine/definition.js";
import type { Instance } from "../../engine/objects.js";
import { isPromise } from "../../fields/promises.js";
import type { Classes } from "./classes.js";
import type { Kind } from "./format.js";
import { inspectPrototype } from "./prototypes.js";

/** What another thread needs in order to create an object of the same class. */
export interface ObjectType {
  readonly kind: Kind;
  /** From `Classes`. It is `undefined` for the built-in class itself, and `null` for no prototype. */
  readonly className: string | null | undefined;
  readonly definition: Definition | undefined;
}

/** Why a value cannot be shared, and what to do about it besides `Local<T>`. */
export interface Problem {
  readonly reason: string;
  readonly remedy?: string;
}

/** The type of `object`, or the reason why no other thread could create one like it. */
export function classify(object: Instance, classes: Classes): ObjectType | Problem {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (!prototype) return { kind: "Object", className: null, definition: undefined };
  const { kind, isBuiltIn, privateState } = inspectPrototype(prototype);
  if (kind && isBuiltIn) return { kind, className: undefined, definition: undefined };

  if (isPromise(object))
    return { reason: "it is a promise", remedy: "Return it from a @cached getter of its own" };
  const reason = `it is an instance of ${nameOf(object)}`;
  if (!kind) return { reason };

  const className = classes.nameOf(prototype);
  if (className === "undecorated") {
    const remedy = privateState ? "" : "If that class is yours, put @component on it";
    return { reason: `${reason}, which other threads cannot find`, remedy };
  }
  if (className === "ambiguous")
    return { reason: `${reason}, and several classes have that name`, remedy: "Rename one" };
  if (privateState)
    return { reason: `${reason}, which has ${privateState}`, remedy: "Use TypeScript's private instead" };
  return { kind, className: JSON.stringify(className), definition: definitionOf(prototype) };
}
