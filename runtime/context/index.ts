import { AsyncLocalStorage } from "node:async_hooks";
import { enterScope } from "./enter.js";

export type { Current } from "../markers.js";

/**
 * Makes `scope` the current one while `work` runs, also after each `await` and in the timers that it starts.
 * `Current<T>` fields are looked up there. It returns what `work` returns, and disposes of nothing.
 *
 * @example
 * ```ts
 * import { CachingStrategy, component, create, createScope, type Current, module } from "reactor-di";
 * import { within } from "reactor-di/context";
 *
 * @component
 * class Orders {
 *   declare user: Current<string>;
 *   async place() { return `placed for ${this.user}`; }
 * }
 * @module(CachingStrategy.NOT_THREAD_SAFE)
 * class App {
 *   declare orders: Orders;
 * }
 * @module
 * class Visit {
 *   declare user: string;
 * }
 * const app = create(App);
 * await using visit = createScope(app, Visit, { user: "guest" });
 * console.log(await within(visit, () => app.orders.place())); // => placed for guest
 * ```
 * @throws `INVALID_ARGUMENT` if `scope` is not an object or `work` is not a function, and whatever `work` throws.
 */
export function within<T>(scope: object, work: () => T): T {
  return enterScope(AsyncLocalStorage, scope, work);
}
