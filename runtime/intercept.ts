import { checkArgument, checkModule } from "./arguments.js";
import { memberName } from "./engine/definition.js";
import type { Field } from "./engine/field.js";
import { isReference } from "./engine/objects.js";
import { obtain } from "./engine/read.js";
import { chainOf, extrasOf, type Resolve, type State, type Tree } from "./engine/state.js";
import { replaceValue } from "./engine/write.js";
import { forget, fulfilled, outcomeOf, track } from "./fields/promises.js";
import { setKeeper } from "./lifecycle/keepers.js";
import { shared } from "./realm.js";

/** Where an intercepted value comes from. */
export interface Provided {
  /** The module and the member, as in `App.db`. */
  readonly name: string;
  /** The member alone, as in `db`. */
  readonly member: string;
  /** The module, nested module or scope that built the value. */
  readonly module: object;
}

type Interceptor = (value: unknown, provided: Provided) => unknown;

declare module "./engine/state.js" {
  interface Extras {
    interceptors?: Interceptor[];
  }
}

const hookedTrees = /* @__PURE__ */ shared("interceptedTrees", /* @__PURE__ */ new WeakSet<Tree>());
/** What interceptors have given, so that a getter which passes it on is not intercepted again. */
const intercepted = /* @__PURE__ */ shared("intercepted", /* @__PURE__ */ new WeakSet<object>());

/**
 * Calls `interceptor` with each value that a module, its nested modules and its scopes build from now on, before
 * anything receives it. Its result is injected in the value's place, unless it is `undefined`. Finalizers still run on
 * the original.
 *
 * @example
 * ```ts
 * import { create, intercept, module } from "reactor-di";
 *
 * class Db {}
 * @module
 * class App {
 *   declare db: Db;
 * }
 * const app = create(App);
 * intercept(app, (value, { name }) => console.log(`built ${name}`));
 * void app.db; // => built App.db
 * ```
 * @throws `INVALID_ARGUMENT` if `module` is not a module or `interceptor` is not a function.
 */
export function intercept(module: object, interceptor: Interceptor): void {
  const root = checkModule("intercept", module);
  checkArgument(typeof interceptor === "function", "intercept", "second argument", interceptor, "a function");
  (extrasOf(root).interceptors ??= []).push(interceptor);
  const { tree } = root;
  if (hookedTrees.has(tree)) return;
  hookedTrees.add(tree);
  const next = tree.hook ?? obtain;
  tree.hook = (state, field) =>
    buildsAnew(state, field) ? buildIntercepted(state, field, next) : next(state, field);
}

function buildsAnew({ definition, values }: State, { kind, index, flags }: Field): boolean {
  return (
    !!definition.strategy && (kind === "provider" || kind === "getter") && !flags.alias && !(index in values)
  );
}

function buildIntercepted(state: State, field: Field, next: Resolve): unknown {
  const original = next(state, field);
  const interceptors = chainOf(state).flatMap(({ extras }) => extras?.interceptors ?? []);
  if (interceptors.length === 0) return original;
  const replace = (value: unknown): unknown => applyAll(interceptors, state, field, value);
  const outcome = outcomeOf(original);
  let replacement;
  try {
    if (!outcome) replacement = replace(original);
    else if (outcome.status === "fulfilled") replacement = fulfilled(replace(outcome.value));
    else replacement = track((original as Promise<unknown>).then(replace), state, field);
  } catch (error) {
    // As after a constructor that throws, nothing may get this value.
    forget(state, field);
    throw error;
  }
  if (field.keeps && replacement !== original) replaceValue(state, field, replacement);
  return replacement;
}

function applyAll(
  interceptors: readonly Interceptor[],
  state: State,
  field: Field,
  original: unknown,
): unknown {
  if (intercepted.has(original as object)) return original;
  const provided = { name: memberName(state.self, field.name), member: field.name, module: state.self };
  const result = interceptors.reduce((value, interceptor) => {
    const returned = interceptor(value, provided);
    return returned === undefined ? value : returned;
  }, original);
  if (!isReference(result)) return result;
  if (result !== original || field.kind === "provider") intercepted.add(result);
  // A getter that returns the wrapper does not own it.
  if (result !== original && field.keeps) setKeeper(state, field, result);
  return result;
}
