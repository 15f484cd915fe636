import type { Type } from "typescript/sync";
import { remember } from "../maps.js";
import type { Types } from "../project/types.js";
import { cutsOf } from "./names.js";

/** The members that an object is given as it is created. */
export interface Values {
  readonly always: ReadonlySet<string>;
  /** The names that at least one call gives, or `any` if they are not known. */
  readonly sometimes: ReadonlySet<string> | "any";
}

export const NO_VALUES: Values = { always: new Set(), sometimes: new Set() };
export const UNKNOWN_VALUES: Values = { always: new Set(), sometimes: "any" };

export function mayGive({ sometimes }: Values, name: string): boolean {
  return sometimes === "any" || sometimes.has(name);
}

/** The names that an object of some type gives values for. */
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
  const has = options && types.propertyOf(options, "values").has;
  if (has === "no") return NO_VALUES;
  const values = valuesOf(valuesTypeIn(options, types), types);
  return has === "yes" ? values : eitherOf([values, NO_VALUES]);
}

/** The type of the object that the option `values` returns. */
export function valuesTypeIn(options: Type | undefined, types: Types): Type | undefined {
  return options && types.propertyOf(options, "values").type?.getCallSignatures()[0]?.getReturnType();
}

const nestedValues = new WeakMap<Values, ReadonlyMap<string, Values>>();

/** What keys such as `"users.mailer"` give to the object that the provider `users` builds. */
export function valuesUnder(values: Values, provider: string): Values {
  const byProvider = remember(nestedValues, values, () => {
    const found = new Map<string, { always: Set<string>; sometimes: Set<string> }>();
    // Values that are not known are taken to have no paths. Otherwise nothing in the module could be checked.
    for (const key of values.sometimes === "any" ? values.always : values.sometimes) {
      for (const [head, rest] of cutsOf(key)) {
        const nested = remember(found, head, () => ({
          always: new Set<string>(),
          sometimes: new Set<string>(),
        }));
        nested.sometimes.add(rest);
        if (values.always.has(key)) nested.always.add(rest);
      }
    }
    return found;
  });
  return byProvider.get(provider) ?? NO_VALUES;
}

/** Combines the values of several calls, any one of which may be the one that runs. */
export function eitherOf(all: readonly Values[]): Values {
  const sets = all.flatMap(({ sometimes }) => (sometimes === "any" ? [] : [sometimes]));
  return {
    always: new Set([...all[0]!.always].filter((name) => all.every(({ always }) => always.has(name)))),
    sometimes: sets.length < all.length ? "any" : new Set(sets.flatMap((set) => [...set])),
  };
}
