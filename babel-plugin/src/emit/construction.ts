import type * as t from "@babel/types";
import type { Class } from "../model.js";
import { constructorOf } from "../syntax.js";
import * as b from "./build.js";
import type { Output } from "./output.js";
import type { Plan } from "./plan.js";

/** The field that gives an instance its state, before any other field is initialized. */
export function stateField(plan: Plan, output: Output): t.ClassProperty | t.ClassPrivateProperty {
  if (!plan.type.isDerived) return b.field(output.runtime("key"), output.call("state", [b.self()]));
  // Not `Job.#fields`: if a private member mentions the class, tsc leaves that name undefined in static fields.
  const names = plan.fields.filter(({ member }) => !member.isPrivate).map(({ name }) => b.string(name));
  // Not `[di.key]`: SWC resets a class's fields before it runs their initializers, which would lose the
  // superclass's state.
  return b.privateField(output.stateName, output.call("extend", [b.self(), b.array(names)]));
}

/** Removes each parameter's type that has a marker, which would be an error if the output were compiled again. */
export function removeParameterMarkers(type: Class): void {
  for (const [index, node] of (constructorOf(type.node)?.params ?? []).entries()) {
    const name = node.type === "TSParameterProperty" ? node.parameter : node;
    if (name.type === "Identifier" && type.parameters?.[index]?.annotation?.markers.length)
      name.typeAnnotation = null;
  }
}
