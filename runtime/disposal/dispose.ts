import { checkInstance, checkWired } from "../arguments.js";
import type { Holder } from "../realm.js";
import { claimOn } from "./claim.js";
import { ASYNC_DISPOSE, type Disposer, disposerIn, finalize, HIDES } from "./finalizer.js";
import { Disposal, failureOf } from "./run.js";

/**
 * Finalizes what a module built and cached, each user before what it uses. Rejects with one
 * `AggregateError` if finalizers fail.
 */
export function dispose(module: object): Promise<void> {
  try {
    const root = checkWired("dispose", checkInstance("dispose", module));
    // A second call may come from a finalizer, which must not wait for the first.
    if (claimOn(root)) return Promise.resolve();
    const disposal = new Disposal(root);
    disposal.cover(root);
    return (disposal.ended = disposal.run());
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

/** Runs a module's own way to end, and then its finalizers. */
async function endAndDispose(module: Holder, end: Disposer): Promise<void> {
  try {
    await finalize(module, end);
  } catch (failure) {
    await dispose(module).catch(({ errors }: AggregateError) => {
      throw failureOf(module, [failure, ...errors]);
    });
    throw failure;
  }
  await dispose(module);
}

const disposeThis = /* @__PURE__ */ Object.assign(
  function (this: Holder): Promise<void> {
    const end = disposerIn(this);
    return end ? endAndDispose(this, end) : dispose(this);
  },
  { [HIDES]: undefined },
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
  } else if (!(HIDES in own)) {
    const value = Object.assign(() => endAndDispose(module, own as Disposer), { [HIDES]: own });
    Reflect.defineProperty(module, ASYNC_DISPOSE, { ...method, value });
  }
}
