import { nameOf } from "../engine/definition.js";
import { has } from "../engine/objects.js";
import { hint } from "../errors/missing.js";
import { ReactorDiError } from "../error.js";
import { checkInstance } from "../arguments.js";
import { unreadyBehind } from "./needs.js";
import type { Cell } from "./session.js";
import { isBuilding } from "./store/locks.js";
import { obstacleOf, Wait, withoutBlocking } from "./wait.js";

/** Reads a member of a module. While another thread builds what it needs, the event loop goes on. */
export async function resolveAsync<M extends object, Name extends keyof M & string>(
  module: M,
  name: Name,
): Promise<Awaited<M[Name]>> {
  const holder = checkInstance("resolveAsync", module).self;
  if (typeof name !== "string" || !has(holder, name)) {
    throw new ReactorDiError(
      "MISSING",
      `${nameOf(holder)} has no member ${String(name)}${hint(holder, String(name)) || "."} Pass resolveAsync() the name of one.`,
    );
  }
  const wait = new Wait();
  let lastError: unknown;
  for (;;) {
    // A factory cannot pause half way, so wait for what it may read before it starts.
    let obstacle = unreadyBehind(holder, name).find((cell) => isBuilding(lockStateOf(cell)));
    try {
      if (!obstacle) return await withoutBlocking(() => module[name]);
    } catch (error) {
      obstacle = obstacleOf(error);
      // The same error again is one that user code has kept, and no wait will clear it.
      if (!obstacle || error === lastError) throw error;
      lastError = error;
    }
    const state = lockStateOf(obstacle);
    if (isBuilding(state)) await wait.suspend(obstacle, state);
  }
}

const lockStateOf = ({ session, lock }: Cell): number => session.locks.inspect(lock);
