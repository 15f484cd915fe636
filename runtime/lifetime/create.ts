import { BUILD, type Constructor, type Holder, realm } from "../realm.js";
import { enter, leave } from "../wiring/construct.js";
import { descriptorOf } from "../wiring/members.js";
import { checkClass, checkInstance, checkMember, checkValues, type Values } from "./arguments.js";
import { admit } from "./classes.js";
import { makeDisposable } from "./dispose.js";

/** Stands in a circle's path for a scope whose constructor is asking for arguments. */
const SCOPE = /* @__PURE__ */ Symbol("createScope()");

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
  admit(type);
  const scope = type[BUILD]?.(owner, SCOPE) ?? instantiate(owner, type, [], SCOPE);
  return finish("createScope", scope, values) as M & AsyncDisposable;
}

/** A new, uncached component wired to `owner`. `args` fill the first parameters; `owner`, the rest. */
export function build<T extends object, Args extends unknown[]>(
  owner: object,
  Class: new (...args: Args) => T,
  ...args: Partial<NoInfer<Args>>
): T {
  const module = checkInstance("build", owner);
  const type = checkClass("build", Class);
  admit(type);
  return instantiate(module, type, args) as T;
}

function instantiate(owner: Holder, type: Constructor, args: readonly unknown[], outermost?: symbol): Holder {
  // Inside another construction it needs a slot of its own: a class may well build more of its kind.
  enter(owner, realm.frame || !outermost ? Symbol(type.name) : outermost, type.prototype);
  try {
    return new type(...args);
  } finally {
    leave();
  }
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
