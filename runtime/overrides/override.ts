import { checkInstance, checkValues } from "../arguments.js";
import { fieldNamed, memberName } from "../engine/definition.js";
import { stateOf } from "../engine/instances.js";
import type { State } from "../engine/state.js";
import { fault } from "../fault.js";
import { disposeKey } from "../lifecycle/disposer.js";
import { memberAt, type Values } from "../scopes/values.js";
import { addFake, canFake, removeFake } from "./fakes.js";
import { resolveUnderFakes } from "./resolve.js";
import { checkpoint, rollBack } from "./restore.js";

interface Override extends Disposable {
  /**
   * Puts the real members back. `using` calls it for you, and a second call does nothing.
   *
   * @example
   * ```ts
   * import { create, module, override } from "reactor-di";
   *
   * @module
   * class App {
   *   port = 80;
   * }
   * const app = create(App);
   * override(app, { port: 0 }).restore();
   * console.log(app.port); // => 80
   * ```
   * @throws Nothing. If it runs a finalizer that fails, a later `dispose` reports that.
   */
  restore(): void;
}

type Replacement = readonly [state: State, name: string, value: unknown];

/**
 * Replaces members of a running module with fakes, also in the components that it has already built.
 * A key may be a path to a member of a nested module, as in `"users.mailer"`.
 *
 * @example
 * ```ts
 * import { CachingStrategy, component, create, module, override } from "reactor-di";
 *
 * @component
 * class Greeter {
 *   declare greeting: string;
 * }
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class App {
 *   greeting = "Hello";
 *   declare greeter: Greeter;
 * }
 * const app = create(App);
 * const fakes = override(app, { greeting: "Hi" });
 * console.log(app.greeter.greeting); // => Hi
 * fakes.restore();
 * console.log(app.greeter.greeting); // => Hello
 * ```
 * @throws `MISSING` for a key that is not a member, `DISPOSED` after `dispose`, `READ_ONLY` on a shared module, and
 * `INVALID_ARGUMENT` on a frozen one. A call that throws has replaced nothing.
 */
export function override<M extends object, Keys extends PropertyKey = never>(
  module: M,
  values: Values<M, Keys>,
): Override {
  const root = checkInstance("override", module);
  const replacements = Object.entries(checkValues("override", values)).map(([key, value]): Replacement => {
    const [target, name] = memberAt(root.self, key);
    return [stateOf(target), name, value];
  });
  for (const [state, name] of replacements) checkReplaceable(state, name);
  let undo = replacements.length > 0 ? apply(root, replacements) : undefined;
  const restore = (): void => {
    const once = undo;
    undo = undefined;
    once?.();
  };
  return { restore, [disposeKey()]: restore } as unknown as Override;
}

function checkReplaceable(state: State, name: string): void {
  const field = fieldNamed(state.definition, name);
  if (field) state.extras?.guard?.checkAssign(state, field);
  if (canFake(state, name)) return;
  const label = memberName(state.self, name);
  throw fault("INVALID_ARGUMENT", label, (say) => say.frozen(label));
}

function apply(root: State, replacements: readonly Replacement[]): () => void {
  const before = checkpoint(root);
  const fakes = replacements.map(([state, name, value]) => {
    const awaited = fieldNamed(state.definition, name)?.details.awaited;
    return addFake(state, name, awaited ? awaited.accept(value) : value, resolveUnderFakes);
  });
  return () => {
    const finalize = rollBack(root, before, fakes);
    fakes.forEach(removeFake);
    finalize();
  };
}
