import { checkClass, checkInstance, checkValues } from "../arguments.js";
import type { Target } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { type Constructor, descriptorOf, type Instance } from "../engine/objects.js";
import { extrasOf, stack, type State } from "../engine/state.js";
import { construct, provide, targetOf } from "../fields/provide.js";
import { keysAskedBy } from "../graph/declared.js";
import { makeDisposable } from "../lifecycle/dispose.js";
import { memberAt, type Values } from "./values.js";

declare module "../engine/state.js" {
  interface Extras {
    /** Set on what `createScope` made, as against a nested module that a provider built. */
    isScope?: true;
  }
}

/**
 * Creates a module, assigns `values` to its members, and makes it work with `await using`.
 * A key may be a path to a member of a nested module, as in `"users.mailer"`.
 *
 * @example
 * ```ts
 * import { create, module } from "reactor-di";
 *
 * @module
 * class App {
 *   declare port: number;
 * }
 * await using app = create(App, { port: 8080 });
 * console.log(app.port); // => 8080
 * ```
 * @throws `MISSING` for a key that is not a member. `NOT_A_CLASS` or `INVALID_ARGUMENT` for an argument of the wrong kind.
 */
export function create<M extends object, Keys extends PropertyKey = never>(
  Module: new () => M,
  values?: Values<M, Keys>,
): M & AsyncDisposable {
  return prepare("create", new (checkClass("create", Module))(), values) as M & AsyncDisposable;
}

/**
 * Creates a short-lived module, such as one for a request. What it lacks comes from `parent`, and `parent` never sees it.
 *
 * @example
 * ```ts
 * import { component, create, createScope, module } from "reactor-di";
 *
 * @component
 * class Greeter {
 *   constructor(readonly greeting: string, readonly user: string) {}
 * }
 * @module
 * class App {
 *   greeting = "Hello";
 * }
 * @module
 * class Visit {
 *   declare user: string;
 *   declare greeter: Greeter;
 * }
 * await using visit = createScope(create(App), Visit, { user: "guest" });
 * console.log(visit.greeter.greeting, visit.greeter.user); // => Hello guest
 * ```
 * @throws `MISSING` for a key that is not a member. `NOT_A_CLASS` or `INVALID_ARGUMENT` for an argument of the wrong kind.
 */
export function createScope<M extends object, Keys extends PropertyKey = never>(
  parent: object,
  Module: new (...args: never[]) => M,
  values?: Values<M, Keys>,
): M & AsyncDisposable {
  const scope = instantiate(checkInstance("createScope", parent), checkClass("createScope", Module), []);
  extrasOf(stateOf(scope)).isScope = true;
  return prepare("createScope", scope, values) as M & AsyncDisposable;
}

type Class = new (...args: never) => object;
type InstanceOf<Type> = Type extends new (...args: never) => infer T ? T : never;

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
  // This one is for a union of classes, whose constructors may differ.
  <Type extends Class>(owner: object, Class: Type, ...args: [] | Arguments<NoInfer<Type>>): InstanceOf<Type>;
}

/**
 * Builds a new component, which nothing caches or finalizes. `args` fill its first parameters, and `owner` provides the rest.
 *
 * @example
 * ```ts
 * import { build, component, create, module } from "reactor-di";
 *
 * @component
 * class Job {
 *   constructor(readonly id: number, readonly region: string) {}
 * }
 * @module
 * class App {
 *   region = "north";
 * }
 * const job = build(create(App), Job, 7);
 * console.log(job.id, job.region); // => 7 north
 * ```
 * @throws `MISSING` for a parameter that nothing provides. `NOT_A_CLASS` or `INVALID_ARGUMENT` for an argument of the wrong kind.
 */
export const build = ((owner: object, type: unknown, ...args: unknown[]): object =>
  instantiate(checkInstance("build", owner), checkClass("build", type), args)) as Build;

const targets = /* @__PURE__ */ new WeakMap<Constructor, Target>();

function instantiate(owner: State, type: Constructor, args: unknown[]): Instance {
  const target = targets.get(type) ?? targets.set(type, targetOf(type)).get(type)!;
  // What the child uses counts as used by its builder, and by the components that built that.
  for (let builder = owner; builder.owner; builder = builder.owner) {
    (extrasOf(builder).childKeys ??= new Set()).add(keysAskedBy(target));
    if (builder.definition.strategy) break;
  }
  const field = provide(() => type);
  field.target = target;
  field.name = target.definition?.name ?? type.name;
  field.keeps = false;
  const parent = stack.top;
  stack.top = { state: owner, field, parent, target: undefined, instance: undefined, base: undefined };
  try {
    return construct(owner, field, args);
  } finally {
    stack.top = parent;
  }
}

function prepare(caller: string, module: Instance, given: unknown): Instance {
  makeDisposable(caller, module);
  if (given === undefined) return module;
  const values = checkValues(caller, given);
  const paths = [];
  for (const key in values) {
    // A path builds a nested module, whose constructor may need the other values.
    if (key.includes(".")) paths.push(key);
    else assign(module, key, values[key]);
  }
  // A longer path may lead through the value of a shorter one.
  paths.sort((a, b) => a.length - b.length);
  for (const key of paths) assign(module, key, values[key]);
  return module;
}

function assign(root: Instance, key: string, value: unknown): void {
  const [module, name] = memberAt(root, key);
  try {
    module[name] = value;
  } catch (error) {
    // A getter without a setter is a member like any other, so a value may take its place.
    const { get, set } = descriptorOf(module, name) ?? {};
    if (!get || set || !Reflect.defineProperty(module, name, { value, writable: true, configurable: true }))
      throw error;
  }
}
