import type * as t from "@babel/types";
import type { Type } from "typescript/sync";
import { keyOf, unwrap, walk } from "../../babel-plugin/src/syntax.js";
import type { Types } from "../project/types.js";
import type { ClassInfo } from "./classes.js";
import { eitherOf, NO_VALUES, UNKNOWN_VALUES, type Values, valuesOf } from "./values.js";

// The options of `mount(Module, options)` from `reactor-di/nest`.

/** What Nest gives a mounted module: one value for each key of `takes`. */
export function valuesFromMountOptions(module: ClassInfo, options: Type | undefined, types: Types): Values {
  const { has, type: takes } = options ? types.propertyOf(options, "takes") : ({ has: "unknown" } as const);
  if (has === "no") return NO_VALUES;
  const { always, sometimes } = valuesOf(takes, types);
  if (!takes || sometimes === "any") return UNKNOWN_VALUES;

  const isOptionalTake = (name: string): boolean => {
    const take = types.propertyOf(takes, name).type;
    const optional = take && types.propertyOf(take, "optional").type;
    return !!optional && types.print(optional) === "true";
  };
  // Nest may lack an optional take, so that cannot satisfy a required input.
  const canUseOptionalTake = (name: string): boolean => {
    const member = module.members.get(name);
    return member?.kind !== "injected" || member.isOptional;
  };
  const values = {
    always: new Set([...always].filter((name) => !isOptionalTake(name))),
    sometimes: new Set([...sometimes].filter((name) => !isOptionalTake(name) || canUseOptionalTake(name))),
  };
  return has === "yes" ? values : eitherOf([values, NO_VALUES]);
}

/** The expressions in `takes` and `offers`. A class that stands there is only a Nest token. */
export function tokensInMountOptions(options: t.Node): t.Node[] {
  const tokens: t.Node[] = [];
  for (const option of [optionNodeOf(options, "takes"), optionNodeOf(options, "offers")])
    if (option) walk(option, (node) => void tokens.push(node));
  return tokens;
}

/** The value that an object literal has for a key. */
export function optionNodeOf(options: t.Node | undefined, key: string): t.Node | undefined {
  const object = options && unwrap(options);
  const property = (object?.type === "ObjectExpression" ? object.properties : []).findLast(
    (each): each is t.ObjectProperty => each.type === "ObjectProperty" && keyOf(each) === key,
  );
  return property && unwrap(property.value);
}
