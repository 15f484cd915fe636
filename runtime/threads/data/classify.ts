import { nameOf } from "../../engine/definition.js";
import type { Instance } from "../../engine/objects.js";
import { isPromise } from "../../fields/promises.js";
import { sharingOf } from "../sharing.js";
import { anatomyOf } from "./anatomy.js";
import type { Classes } from "./classes.js";
import type { ClassName, Kind } from "./rows.js";
import { type Trail, unshareable } from "./trail.js";

/** How another thread is to make an object like this one. Throws if none could. */
export function classify(
  object: Instance,
  classes: Classes,
  trail: Trail,
): [Kind, ClassName | null | undefined] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (!prototype) return ["Object", null];
  const { kind, isBuiltIn, secret } = anatomyOf(prototype);
  if (kind && isBuiltIn) return [kind, undefined];

  if (isPromise(object))
    throw unshareable(trail, "it is a promise", "Return it from a @cached getter of its own");
  const instance = `it is an instance of ${nameOf(object)}`;
  if (!kind) throw unshareable(trail, instance);
  if (sharingOf(object))
    throw unshareable(trail, "it is shared under another handle", "Share only the outermost module");

  const name = classes.nameOf(prototype);
  if (name === "undecorated") {
    const remedy = secret ? "" : "If that class is yours, put @component on it";
    throw unshareable(trail, `${instance}, which other threads cannot find`, remedy);
  }
  if (name === "ambiguous")
    throw unshareable(trail, `${instance}, and several classes have that name`, "Rename one");
  if (secret)
    throw unshareable(trail, `${instance}, which has ${secret}`, "Use TypeScript's private instead");
  return [kind, name];
}
