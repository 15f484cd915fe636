import type { Holder } from "../realm.js";
import { noteOf, writeNote } from "../wiring/slots.js";
import type { Step } from "./agenda.js";
import { checkInstance, checkWired } from "./arguments.js";
import { isClaimed } from "./claim.js";
import { topOf } from "./contents.js";
import { Disposal } from "./disposal.js";
import { ADDED, ASYNC_DISPOSE, DISPOSE } from "./finalizer.js";
import { DISCARDED } from "./plan.js";

/**
 * Finalizes what a module built and cached, each user before what it uses. Rejects with one
 * `AggregateError` if finalizers fail.
 */
export function dispose(module: object): Promise<void> {
  try {
    const root = checkInstance("dispose", module);
    // A second call may come from a finalizer, which must not wait for the first.
    if (isClaimed(root)) return Promise.resolve();
    const disposal = new Disposal(root);
    disposal.cover(checkWired("dispose", root));
    return disposal.run();
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

/**
 * Prepares to finalize values that `module` is about to forget, and gives the function that starts it.
 * The module's own disposal waits for them, and reports their failures.
 */
export function discard(module: Holder, steps: readonly Step[]): () => void {
  const disposal = new Disposal(topOf(module));
  disposal.adopt(steps);
  return () => {
    const note = noteOf(module, DISCARDED) ?? writeNote(module, DISCARDED, new Set());
    const unfinished = note.value as Set<Promise<void>>;
    const ended = disposal.run();
    unfinished.add(ended);
    ended.then(
      () => unfinished.delete(ended),
      () => {},
    );
  };
}

/** Runs a module's own way to end, and then its finalizers. */
async function endAndDispose(module: Holder, end: unknown): Promise<void> {
  try {
    await (end as () => unknown).call(module);
  } finally {
    await dispose(module);
  }
}

const disposeThis = /* @__PURE__ */ Object.assign(
  function (this: Holder): Promise<void> {
    return this[DISPOSE] ? endAndDispose(this, this[DISPOSE]) : dispose(this);
  },
  { [ADDED]: true },
);

/** Lets `await using` dispose of a module. */
export function makeDisposable(caller: string, module: Holder): void {
  const own = module[ASYNC_DISPOSE];
  if (own === disposeThis) return;
  checkWired(caller, module);
  const method = { configurable: true, writable: true };
  if (typeof own !== "function") {
    // On the prototype, so that later instances cost nothing.
    Object.defineProperty(Object.getPrototypeOf(module), ASYNC_DISPOSE, { ...method, value: disposeThis });
  } else if (!(ADDED in own)) {
    Reflect.defineProperty(module, ASYNC_DISPOSE, { ...method, value: () => endAndDispose(module, own) });
  }
}
