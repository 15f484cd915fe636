import type * as t from "@babel/types";
import * as b from "./build.js";
import type { Output } from "./output.js";
import { type Field, fieldsOf, type Plan } from "./plan.js";

/** `get db() { return di.read(this, Job.#fields.db, this[di.key]); }` */
export function getterOf(
  field: Field,
  key: t.Expression | t.PrivateName,
  plan: Plan,
  output: Output,
): t.ClassMethod | t.ClassPrivateMethod {
  // The getter loads the state itself, because the engine sees only one class here, and every class in `read`.
  const state = b.index(b.self(), output.runtime("key"));
  const read = output.call("read", [b.self(), b.member(fieldsOf(plan, output)!, field.name), state]);
  return b.accessor("get", key, [], [b.returnStatement(read)]);
}

/** Only a `#private` getter needs a setter here. The runtime adds one to each of the others. */
export function setterOf(
  field: Field,
  key: t.Expression | t.PrivateName,
  plan: Plan,
  output: Output,
): t.ClassMethod | t.ClassPrivateMethod {
  // The parameter must not hide the class.
  const value = plan.type.name === "value" ? "value2" : "value";
  const write = output.call("write", [
    b.self(),
    b.member(fieldsOf(plan, output)!, field.name),
    b.name(value),
  ]);
  return b.accessor("set", key, [value], [b.expressionStatement(write)]);
}
