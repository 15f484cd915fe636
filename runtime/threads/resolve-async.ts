import { nameOf } from "../engine/definition.js";
import { has } from "../engine/objects.js";
import { hint } from "../errors/missing.js";
import { ReactorDiError } from "../error.js";
import { checkInstance } from "../arguments.js";
import { unbuiltDependencies } from "./dependencies.js";
import type { SharedProvider } from "./session.js";
import { isBuilding } from "./store/locks.js";
import { blockerOf, Wait, withoutBlocking } from "./wait.js";

/**
 * Reads a member of a module without blocking: while another thread builds the member or one of its
 * dependencies, the event loop keeps running. A browser's main thread must make its first reads this way.
 *
 * @example
 * ```ts
 * import { cached, CachingStrategy, module } from "reactor-di";
 * import { resolveAsync, share } from "reactor-di/threads";
 *
 * @module(CachingStrategy.THREAD_SAFE)
 * class App {
 *   @cached get primes() { return [2, 3, 5]; }
 * }
 * const app = new App();
 * share(app);
 * console.log((await resolveAsync(app, "primes")).join()); // => 2,3,5
 * ```
 * @throws It rejects with whatever the read throws, with `TIMEOUT` if another thread takes longer than `timeoutMs`,
 * with `MISSING` if there is no such member, and with `INVALID_ARGUMENT` if `module` is not an instance.
 */
export async function resolveAsync<M extends object, Name extends keyof M & string>(
  module: M,
  name: Name,
): Promise<Awaited<M[Name]>> {
  const instance = checkInstance("resolveAsync", module).self;
  if (typeof name !== "string" || !has(instance, name)) {
    throw new ReactorDiError(
      "MISSING",
      `${nameOf(instance)} has no member ${String(name)}${hint(instance, String(name)) || "."} Pass resolveAsync() the name of one.`,
    );
  }
  const wait = new Wait();
  let lastError: unknown;
  for (;;) {
    // A factory cannot pause half way, so wait for what it may read before it starts.
    let blocker = unbuiltDependencies(instance, name).find((provider) => isBuilding(lockStateOf(provider)));
    try {
      if (!blocker) return await withoutBlocking(() => module[name]);
    } catch (error) {
      blocker = blockerOf(error);
      // If the same error comes again, user code has cached it, and waiting will not help.
      if (!blocker || error === lastError) throw error;
      lastError = error;
    }
    const state = lockStateOf(blocker);
    if (isBuilding(state)) await wait.suspend(blocker, state);
  }
}

const lockStateOf = ({ session, lock }: SharedProvider): number => session.locks.inspect(lock);
