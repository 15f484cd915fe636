import type * as t from "@babel/types";
import { effectsOf } from "../../../babel-plugin/src/analyze/effects.js";
import {
  constructorOf,
  decoratorsOf,
  type FieldNode,
  isField,
  keyOf,
} from "../../../babel-plugin/src/syntax.js";
import type { Located } from "../code/file.js";

/** The fields that hold a class's own state, and that `@component` would take for dependencies. */
export function ownStateOf({ node }: Located<t.Class>): FieldNode[] {
  const fields = node.body.body.filter(isField).filter((field) => !field.static);
  const construction = [constructorOf(node)?.body, ...fields.map(({ value }) => value)];
  const { assigns } = effectsOf(construction.filter((code) => !!code));
  return fields.filter((field) => {
    const name = keyOf(field);
    const isAbstract = "abstract" in field && field.abstract;
    return (
      name !== undefined &&
      !field.value &&
      !isAbstract &&
      decoratorsOf(field).length === 0 &&
      !assigns.has(name)
    );
  });
}
