import type { AsyncLocalStorage } from "node:async_hooks";
import { ReactorDiError } from "../../runtime/index.js";
import { enterScope } from "./runtime.js";
import type { EnterScope } from "./scope-lifetime.js";

/** Returns `within`. An import of `node:async_hooks` would keep the adapters from loading on an edge runtime. */
export function loadWithin(): EnterScope {
  // Next's edge runtime has the class as a global.
  const Storage =
    (globalThis as { AsyncLocalStorage?: typeof AsyncLocalStorage }).AsyncLocalStorage ??
    globalThis.process?.getBuiltinModule?.("node:async_hooks")?.AsyncLocalStorage;
  if (Storage) return (scope, work) => enterScope(Storage, scope, work);
  throw new ReactorDiError(
    "INVALID_ARGUMENT",
    "The option current of requestScope() needs AsyncLocalStorage, which this runtime lacks. On Workers, turn on the nodejs_compat flag. Elsewhere, assign the class to globalThis.AsyncLocalStorage.",
  );
}
