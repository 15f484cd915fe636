import type { OnApplicationShutdown, OnModuleDestroy } from "@nestjs/common";
import type { Mounted } from "./mounted.js";
import { hasFinalizer } from "./runtime.js";

type Hooks = Partial<OnModuleDestroy & OnApplicationShutdown>;

/** Whether disposing of the module would run any code. */
export function hasFinalizers({ module, members, values }: Mounted): boolean {
  return (
    [...members.values()].some(({ provider }) => provider?.hasDisposeOption) ||
    [module, ...values].some(hasFinalizer)
  );
}

/**
 * Makes one of Nest's providers close only after `closeUser` has finished.
 *
 * Nest calls every `onModuleDestroy` while the server is still answering requests, which is too early to
 * dispose of a module. So that hook moves to the start of the provider's own `onApplicationShutdown`.
 */
export function closeAfter(instance: Hooks, closeUser: () => Promise<void>): void {
  const { onModuleDestroy, onApplicationShutdown } = instance;
  if (typeof onModuleDestroy !== "function" && typeof onApplicationShutdown !== "function") return;
  const restoreShutdown = replace(instance, "onApplicationShutdown", async (signal) => {
    await closeUser();
    restoreShutdown?.();
    restoreDestroy?.();
    try {
      await onModuleDestroy?.call(instance);
    } finally {
      await onApplicationShutdown?.call(instance, signal);
    }
  });
  const restoreDestroy = restoreShutdown && replace(instance, "onModuleDestroy", () => {});
}

/** Gives the function that puts the method back, or nothing if the instance is frozen. */
function replace<Name extends keyof Hooks>(
  instance: Hooks,
  name: Name,
  value: Hooks[Name],
): (() => void) | undefined {
  const original = Object.getOwnPropertyDescriptor(instance, name);
  if (!Reflect.defineProperty(instance, name, { value, writable: true, configurable: true }))
    return undefined;
  return () => (original ? Object.defineProperty(instance, name, original) : delete instance[name]);
}
