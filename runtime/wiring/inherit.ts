import type { Holder } from "../realm.js";
import { CachingStrategy } from "../strategy.js";
import {
  type Description,
  type Field,
  type FieldSpec,
  isInjected,
  type Route,
  type Wiring,
} from "./model.js";

/** Joins a class's description with what it inherits. */
export function inherit(
  parent: Wiring | undefined,
  prototype: Holder,
  name: string,
  description: Description,
): Wiring {
  const { strategy, parameters, forwards: ownForwards = [] } = description;
  const forwards = [...(parent?.forwards ?? []), ...ownForwards];
  const own = Object.entries(description.fields ?? {}).map(([key, given]): Field => {
    const spec = { name: key, ...(typeof given === "function" ? { builds: given } : given) } as FieldSpec;
    // `super` still reaches the field that this one replaces.
    const isTaken = !spec.slot && !!parent?.fields.has(key);
    return {
      slot: isTaken ? Symbol(key) : key,
      label: `${name}.${key}`,
      declarer: prototype,
      strategy,
      routes: routesOf(spec, ownForwards),
      transient: strategy === CachingStrategy.DISABLED && !!(spec.builds ?? spec.parts),
      outgrowsGetter: isTaken,
      ...spec,
    };
  });
  const all = [...(parent?.fields.values() ?? []), ...own].map((field): Field => {
    const routes = routesOf(field, forwards);
    return { ...field, routes, outgrowsGetter: field.outgrowsGetter || routes.length > field.routes.length };
  });
  return {
    prototype,
    name,
    description,
    parent,
    strategy: strategy ?? parent?.strategy,
    takesPart: !description.passive || !!parent?.takesPart,
    builds: !all.every(isInjected),
    forwards,
    parameters: parameters
      ? Object.entries(parameters).map(([key, spec]) => ({
          name: key,
          label: `the parameter ${key} of ${name}`,
          ...spec,
        }))
      : (parent?.parameters ?? []),
    fields: new Map(all.map((field) => [field.slot, field])),
    named: new Map(all.map((field) => [field.name, field])),
  };
}

export function routesOf(field: FieldSpec, forwards: Wiring["forwards"]): Route[] {
  const { name } = field;
  if (field.lookup !== undefined || !isInjected(field)) return [];
  return forwards
    .filter(([base, prefix]) => base !== name && prefix !== name && name.startsWith(prefix))
    .map(([base, prefix]) => ({ base, name: name.slice(prefix.length) }));
}
