import { BUILD, type Constructor, type Holder } from "../realm.js";
import { enter, leave } from "../wiring/construct.js";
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
  const scope = type[BUILD]?.(owner, SCOPE) ?? instantiate(owner, type, []);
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

function instantiate(owner: Holder, type: Constructor, args: readonly unknown[]): Holder {
  // A slot of its own: a class may well build more of its kind.
  enter(owner, Symbol(type.name), type.prototype);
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
    module[key] = values[key];
  }
  return module;
}
