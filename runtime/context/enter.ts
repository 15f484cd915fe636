import type { AsyncLocalStorage } from "node:async_hooks";
import { checkArgument, checkInstance } from "../arguments.js";
import { obtain } from "../engine/read.js";
import type { State, Tree } from "../engine/state.js";
import { context, type Entered } from "../fields/current.js";
import { shared } from "../realm.js";

const hookedTrees = /* @__PURE__ */ shared("enteredTrees", /* @__PURE__ */ new WeakSet<Tree>());

/** The body of `within`. It is given the class, so that code for edge runtimes need not import `node:async_hooks`. */
export function enterScope<T>(Storage: typeof AsyncLocalStorage, scope: object, work: () => T): T {
  const state = checkInstance("within", scope);
  checkArgument(typeof work === "function", "within", "second argument", work, "a function");
  const storage = (context.storage ??= new Storage<Entered>()) as AsyncLocalStorage<Entered | undefined>;
  if (!hookedTrees.has(state.tree)) hideShorterScopes(state.tree, storage);
  return storage.run({ scope: state, outer: storage.getStore() }, work);
}

/** What an object builds or keeps lives as long as the object, so it must not see a scope that may end sooner. */
function hideShorterScopes(tree: Tree, storage: AsyncLocalStorage<Entered | undefined>): void {
  hookedTrees.add(tree);
  const next = tree.hook ?? obtain;
  tree.hook = (state, field) => {
    const entered = storage.getStore();
    const visible = visibleTo(state, entered);
    return visible === entered ? next(state, field) : storage.run(visible, next, state, field);
  };
}

/** The entered scopes that are `state` or among its owners. */
function visibleTo(state: State, entered: Entered | undefined): Entered | undefined {
  if (!entered) return undefined;
  const outer = visibleTo(state, entered.outer);
  let owner: State | undefined = state;
  while (owner && owner !== entered.scope) owner = owner.owner;
  if (!owner) return outer;
  return outer === entered.outer ? entered : { scope: owner, outer };
}
