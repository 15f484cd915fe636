import { fault } from "../fault.js";
import { type Constructor, type Holder, KEY } from "../realm.js";
import { CachingStrategy } from "../strategy.js";
import { type Build, Builder } from "./builder.js";
import { read, stateFor, write } from "./inline.js";
import {
  type Description,
  type Field,
  fieldNamed,
  type FieldSpec,
  isInjected,
  registry,
  type Route,
  type Slot,
  type Wiring,
  wiringOf,
} from "./model.js";
import { descriptorOf } from "./reflect.js";
import { slotsOf, type State } from "./state.js";

/** Joins a class's description with its superclass's, once, as the class is evaluated. */
export function define(
  type: Constructor,
  name: string,
  build: Build | null,
  description: Description = {},
): Builder | undefined {
  const { prototype } = type;
  const { strategy, parameters, fields: declared = {}, forwards: ownForwards = [] } = description;
  if ("strategy" in description && !Object.values(CachingStrategy).includes(strategy!))
    throw fault("INVALID_STRATEGY", name, (say) => say.strategy(name, strategy));
  const parent = wiringOf(prototype);
  const forwards = parent ? [...parent.forwards, ...ownForwards] : ownForwards;
  const fields = new Map<Slot, Field>();
  const named = new Map<string, Field>();
  const add = (field: Field): void => {
    fields.set(field.slot, field);
    named.set(field.name, field);
  };

  for (const inherited of parent?.fields.values() ?? []) {
    const field = { ...inherited, routes: routesOf(inherited, forwards) };
    add(field);
    // A getter was compiled knowing only the decorators of its own class.
    const hasNewRoutes = field.routes.length > inherited.routes.length;
    if (hasNewRoutes && fieldNamed(prototype, field.name)?.slot === field.slot)
      install(prototype, field, true);
  }
  for (const [key, given] of Object.entries(declared)) {
    const spec = { name: key, ...(typeof given === "function" ? { builds: given } : given) } as FieldSpec;
    // `super` still reaches the field that this one replaces.
    const isTaken = !spec.slot && fields.has(key);
    const field: Field = {
      slot: isTaken ? Symbol(key) : key,
      label: `${name}.${key}`,
      declarer: prototype,
      strategy,
      routes: routesOf(spec, forwards),
      transient: strategy === CachingStrategy.DISABLED && !!(spec.builds ?? spec.parts),
      ...spec,
    };
    add(field);
    if (!description.privateNames?.includes(key))
      install(prototype, field, isTaken || field.routes.length > routesOf(spec, ownForwards).length);
  }

  const wiring: Wiring = {
    prototype,
    name,
    description,
    parent,
    strategy: strategy ?? parent?.strategy,
    takesPart: !description.passive || !!parent?.takesPart,
    builds: ![...fields.values()].every(isInjected),
    forwards,
    parameters: parameters
      ? Object.entries(parameters).map(([key, spec]) => ({
          name: key,
          label: `the parameter ${key} of ${name}`,
          ...spec,
        }))
      : (parent?.parameters ?? []),
    fields,
    named,
  };
  registry.wirings.set(prototype, wiring);
  registry.classes.set(name, [new WeakRef(wiring), ...(registry.classes.get(name) ?? []).slice(0, 15)]);
  return build ? new Builder(wiring, build) : undefined;
}

/** Gives a field its setter. It gets a getter that inlines nothing if it has none, or one that is `unfit`. */
export function install(prototype: Holder, field: Field, unfit: boolean): void {
  const { name, slot, routes } = field;
  function get(this: Holder): unknown {
    const state = stateFor(this[KEY] as State | undefined, this);
    return (routes.length > 0 ? undefined : slotsOf(state)[slot]) ?? read(state, slot);
  }
  function set(this: Holder, value: unknown): void {
    write(this, slot, value);
  }
  registry.setters.set(set, field);
  const compiled = unfit ? undefined : descriptorOf(prototype, name)?.get;
  Object.defineProperty(prototype, name, { get: compiled ?? get, set, configurable: true });
}

export function routesOf(field: FieldSpec, forwards: Wiring["forwards"]): Route[] {
  const { name } = field;
  if (field.lookup !== undefined || !isInjected(field)) return [];
  return forwards
    .filter(([base, prefix]) => base !== name && prefix !== name && name.startsWith(prefix))
    .map(([base, prefix]) => ({ base, name: name.slice(prefix.length) }));
}
