import { checkClass, checkInstance, checkMember, checkValues, type Values } from "../arguments.js";
import { makeDisposable } from "../disposal/dispose.js";
import { type Constructor, type Holder, KEY } from "../realm.js";
import type { Builder } from "../wiring/builder.js";
import { construct } from "../wiring/construct.js";
import { stateOf } from "../wiring/identity.js";
import { descriptorOf } from "../wiring/reflect.js";
import { stack } from "../wiring/stack.js";
import { isUsual, type State } from "../wiring/state.js";

/** `new Module()` with `values` assigned, ready for `await using`. */
export function create<M extends object>(
  Module: new () => M,
  values?: Values<NoInfer<M>>,
): M & AsyncDisposable {
  return finish("create", new (checkClass("create", Module))(), values) as M & AsyncDisposable;
}

/** A module owned by `parent`: what it lacks comes from there, and `parent` never sees it. */
export function createScope<M extends object>(
  parent: object,
  Module: new (...args: never[]) => M,
  values?: Values<NoInfer<M>>,
): M & AsyncDisposable {
  const owner = checkInstance("createScope", parent);
  const type = checkClass("createScope", Module);
  const state = (owner[KEY] as State | undefined)?.of(owner);
  const builder = (type as { [KEY]?: Builder })[KEY];
  const short = state && isUsual(state) && stack.depth === 0 ? builder?.for(type) : undefined;
  const scope = short ? (short(state!) as Holder) : instantiate(owner, type);
  return finish("createScope", scope, values) as M & AsyncDisposable;
}

type Class = new (...args: never) => object;
type Instance<Type> = Type extends new (...args: never) => infer T ? T : never;

/** The arguments that suit every class of a union. */
type Arguments<Type extends Class> = (
  Type extends new (...args: infer Args) => unknown ? (args: Partial<Args>) => void : never
) extends (args: infer All extends unknown[]) => void
  ? All
  : [];

interface Build {
  <T extends object, Args extends unknown[]>(
    owner: object,
    Class: new (...args: Args) => T,
    ...args: Partial<NoInfer<Args>>
  ): T;
  /** One of several classes, whose constructors may differ. */
  <Type extends Class>(owner: object, Class: Type, ...args: [] | Arguments<NoInfer<Type>>): Instance<Type>;
}

/** A new, uncached component wired to `owner`. `args` fill the first parameters; `owner`, the rest. */
export const build = ((owner: object, type: unknown, ...args: unknown[]): object =>
  instantiate(checkInstance("build", owner), checkClass("build", type), args)) as Build;

function instantiate(owner: Holder, type: Constructor, args?: readonly unknown[]): Holder {
  // An owner that is under construction, and has no fields, has yet to learn its own.
  stateOf(owner);
  // A step of its own: a class may well build more of its kind.
  return construct(owner, { label: type.name }, type, args);
}

function finish(caller: string, module: Holder, given: unknown): unknown {
  makeDisposable(caller, module);
  if (given === undefined) return module;
  const values = checkValues(caller, given);
  for (const key in values) {
    checkMember(module, key);
    try {
      module[key] = values[key];
    } catch (error) {
      if (!hideGetter(module, key, values[key])) throw error;
    }
  }
  return module;
}

/** A getter without a setter is a member like any other, so a value may take its place. */
function hideGetter(module: Holder, key: string, value: unknown): boolean {
  const { get, set } = descriptorOf(module, key) ?? {};
  return !!get && !set && Reflect.defineProperty(module, key, { value, writable: true, configurable: true });
}
