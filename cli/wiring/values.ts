import type { Type } from "typescript/sync";
import type { Types } from "../project/types.js";

/** The members that an object is given as it is created. */
export interface Values {
  readonly always: ReadonlySet<string>;
  /** Those of `always` too; `any` if the names cannot be known. */
  readonly sometimes: ReadonlySet<string> | "any";
}

export const NO_VALUES: Values = { always: new Set(), sometimes: new Set() };
export const UNKNOWN_VALUES: Values = { always: new Set(), sometimes: "any" };

export function mayGive({ sometimes }: Values, name: string): boolean {
  return sometimes === "any" || sometimes.has(name);
}

/** What an object of some type gives. */
export function valuesOf(type: Type | undefined, types: Types): Values {
  if (!type) return UNKNOWN_VALUES;
  return eitherOf(
    types.alternativesOf(type).map((part) => {
      if (types.isNullable(part)) return NO_VALUES;
      if (types.isUnknown(part) || types.is(part, "NonPrimitive") || part.getStringIndexType())
        return UNKNOWN_VALUES;
      const properties = [...types.propertiesOf(part).values()];
      return {
        always: new Set(properties.filter((each) => !types.isOptional(each)).map(({ name }) => name)),
        sometimes: new Set(properties.map(({ name }) => name)),
      };
    }),
  );
}

/** What the options of `requestScope` give: `{ values: (request) => … }`. */
export function valuesFromOptions(options: Type | undefined, types: Types): Values {
  const { has, type } = options ? types.propertyOf(options, "values") : ({ has: "unknown" } as const);
  if (has === "no") return NO_VALUES;
  const values = valuesOf(type?.getCallSignatures()[0]?.getReturnType(), types);
  return has === "yes" ? values : eitherOf([values, NO_VALUES]);
}

/** What is given if any one of several is. A test may well leave out what it never reads. */
export function eitherOf(all: readonly Values[]): Values {
  const sets = all.flatMap(({ sometimes }) => (sometimes === "any" ? [] : [sometimes]));
  return {
    always: new Set([...all[0]!.always].filter((name) => all.every(({ always }) => always.has(name)))),
    sometimes: sets.length < all.length ? "any" : new Set(sets.flatMap((set) => [...set])),
  };
}
