import { ReactorDiError } from "../error.js";
import { BUILD, type Constructor, realm, WIRING } from "../realm.js";
import { CachingStrategy } from "../strategy.js";
import { isInEffect } from "./members.js";
import {
  type ClassSpec,
  type Field,
  type FieldSpec,
  isInjected,
  type Route,
  type Wiring,
  wiringOf,
} from "./model.js";
import { generalize } from "./read.js";

/** The key under which instances keep one field. Errors show `label`. */
export function slot(label: string): symbol {
  return Symbol(label);
}

/**
 * Joins a class's description with its superclass's, once, as the class is evaluated.
 * Gives the class if it has a builder of its own: an inherited one would build it wrongly.
 */
export function define(type: Constructor, spec: ClassSpec): Constructor | undefined {
  const { prototype } = type;
  const { strategy } = spec;
  if ("strategy" in spec && !Object.values(CachingStrategy).includes(strategy!)) {
    throw new ReactorDiError(
      "INVALID_STRATEGY",
      `@module on ${spec.name} got ${String(strategy)}. Pass a member of CachingStrategy.`,
    );
  }
  const parent = wiringOf(prototype);
  const forwards = [...(parent?.forwards ?? []), ...(spec.forwards ?? [])];
  const fields = new Map<symbol, Field>();
  const named = new Map<string, Field>();
  for (const declared of [...(parent?.fields.values() ?? []), ...(spec.fields ?? [])]) {
    const field = { declarer: prototype, strategy, ...declared, routes: routesOf(declared, forwards) };
    fields.set(field.slot, field);
    named.set(field.name, field);
  }
  for (const field of named.values()) {
    // A getter was compiled knowing only the decorators of its own class.
    const known = parent?.fields.get(field.slot)?.routes ?? routesOf(field, spec.forwards ?? []);
    if (field.routes.length > known.length && isInEffect(prototype, field)) generalize(prototype, field);
  }

  const parameters = spec.parameters ?? parent?.parameters ?? [];
  const builders = [...fields.values()].filter((field) => !isInjected(field));
  // Sealed, so that reactive proxies leave it unwrapped.
  const wiring: Wiring = Object.seal({
    prototype,
    spec,
    parent,
    forwards,
    parameters,
    fields,
    named,
    builders,
  });
  Object.defineProperty(prototype, WIRING, { value: wiring });
  realm.classes.set(spec.name, [new WeakRef(wiring), ...(realm.classes.get(spec.name) ?? []).slice(0, 15)]);
  return Object.hasOwn(type, BUILD) ? type : undefined;
}

export function routesOf(field: FieldSpec, forwards: Wiring["forwards"]): Route[] {
  const { name } = field;
  if (field.lookup !== undefined || !isInjected(field)) return [];
  return forwards
    .filter(([base, prefix]) => base !== name && prefix !== name && name.startsWith(prefix))
    .map(([base, prefix]) => ({ base, name: name.slice(prefix.length) }));
}
