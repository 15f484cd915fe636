import { fault } from "../fault.js";
import { type Constructor, type Holder, KEY } from "../realm.js";
import { CachingStrategy } from "../strategy.js";
import { type Build, Builder } from "./builder.js";
import { inherit } from "./inherit.js";
import { read, stateFor, write } from "./inline.js";
import { type Description, type Field, fieldNamed, registry, type Wiring, wiringOf } from "./model.js";
import { descriptorOf } from "./reflect.js";
import { slotsOf, type State } from "./state.js";

/** Registers a class as it is evaluated. Its wiring is worked out when it is first needed, which is often never. */
export function define(
  type: Constructor,
  name: string,
  build: Build | null,
  description: Description = {},
): Builder | null {
  const { prototype } = type;
  const { strategy } = description;
  if ("strategy" in description && !Object.values(CachingStrategy).includes(strategy!))
    throw fault("INVALID_STRATEGY", name, (say) => say.strategy(name, strategy));
  const parent = wiringOf(prototype);
  let known: Wiring | undefined;
  const wiring = (): Wiring => (known ??= inherit(parent, prototype, name, description));
  registry.wirings.set(prototype, wiring);
  registry.classes.set(name, [new WeakRef(wiring), ...(registry.classes.get(name) ?? []).slice(0, 15)]);

  for (const key in description.fields) {
    if (!description.privateNames?.includes(key))
      install(prototype, key, () => wiring().named.get(key)!, descriptorOf(prototype, key)?.get);
  }
  for (const field of parent ? wiring().named.values() : []) {
    if (field.outgrowsGetter && fieldNamed(prototype, field.name) === field)
      install(prototype, field.name, () => field);
  }
  return build && new Builder(prototype, description, build);
}

/** Gives a field its setter, and unless there is one to `get` it, a getter that inlines nothing. */
export function install(
  prototype: Holder,
  name: string,
  field: () => Field,
  get = generalGetter(field()),
): void {
  function set(this: Holder, value: unknown): void {
    write(this, field().slot, value);
  }
  registry.setters.set(set, field);
  Object.defineProperty(prototype, name, { get, set, configurable: true });
}

function generalGetter({ slot, routes }: Field): () => unknown {
  return function (this: Holder) {
    const state = stateFor(this[KEY] as State | undefined, this);
    return (routes.length > 0 ? undefined : slotsOf(state)[slot]) ?? read(state, slot);
  };
}
