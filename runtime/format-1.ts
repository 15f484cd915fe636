// What code in the first format calls, as `reactor-di/internal`. Published libraries contain such code.
// Its getters and builders expect an owner and slots on the instance itself, so `define` replaces the
// getters with general ones, and nothing calls the builders.
import { ReactorDiError } from "./error.js";
import { type Constructor, type Holder, KEY } from "./realm.js";
import { cached, type CachedOptions } from "./wiring/cached.js";
import { define as defineClass, install } from "./wiring/define.js";
import { read as readSlot, stateFor } from "./wiring/inline.js";
import { extend } from "./wiring/instances.js";
import { type DependencySpec, type Description, type FieldSpec, wiringOf } from "./wiring/model.js";
import { slotsOf, type State } from "./wiring/state.js";

export { ABSENT as absent, FORMAT_1_OWNER as owner } from "./realm.js";
export { write as assign } from "./wiring/inline.js";
export { slot } from "./wiring/instances.js";
export { argument } from "./wiring/parameters.js";
export { isObject } from "./wiring/reflect.js";

// Keys that the classes define, and that hold nothing now.
export const self = Symbol.for("reactor-di.self");
export const build = Symbol.for("reactor-di.build");

interface OldField extends FieldSpec {
  readonly slot: symbol;
  readonly factory?: Omit<FieldSpec, "name">;
}

interface OldDescription extends Omit<Description, "fields" | "parameters"> {
  readonly name: string;
  readonly parameters?: readonly DependencySpec[];
  readonly fields?: readonly OldField[];
}

export function define(type: Constructor, { name, parameters, fields = [], ...rest }: OldDescription): void {
  defineClass(type, name, null, {
    ...rest,
    inert: Object.hasOwn(type, build),
    ...(parameters && { parameters: Object.fromEntries(parameters.map((spec) => [spec.name, spec])) }),
    fields: Object.fromEntries(fields.map(({ factory: made, ...spec }) => [spec.name, { ...made, ...spec }])),
  });
  // The getter of a `@cached` member only calls `read`. It may be private, or under a foreign decorator.
  for (const { name: key, slot, factory: made } of fields) {
    if (!made) install(type.prototype, key, () => wiringOf(type.prototype)!.fields.get(slot)!);
  }
}

export function factory(body: symbol, options?: CachedOptions): Omit<FieldSpec, "name"> {
  return cached(body, { dispose: options?.dispose });
}

export function adopt(instance: Holder): void {
  extend(instance);
}

export function read(instance: Holder, slot: symbol): unknown {
  // A class that only has `@cached` getters does not call `adopt`.
  const state = stateFor((instance[KEY] as State | undefined) ?? extend(instance), instance);
  return slotsOf(state)[slot] ?? readSlot(state, slot);
}

/** Only the replaced code names these, but a bundler checks that they exist. */
function replaced(): never {
  throw new ReactorDiError(
    "NOT_COMPILED",
    "A getter or builder from an early version of the plugin was called directly. Compile its file again.",
  );
}

export {
  replaced as ascend,
  replaced as construct,
  replaced as descend,
  replaced as hold,
  replaced as inject,
  replaced as keep,
  replaced as member,
  replaced as unwind,
};
