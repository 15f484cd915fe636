// All that the adapter reads of Nest's container. These are the records that `DiscoveryService` hands out.
import type { ModulesContainer } from "@nestjs/core";
import { DiscoverableMetaHostCollection } from "@nestjs/core/discovery/discoverable-meta-host-collection.js";

export type NestModule = NonNullable<ReturnType<ModulesContainer["get"]>>;

/** Nest's record of one provider. */
export type Wrapper = NonNullable<ReturnType<NestModule["providers"]["get"]>>;

/** What a provider injects, as far as Nest has looked it up. It looks up properties only after parameters are built. */
export function dependenciesOf(wrapper: Wrapper): Wrapper[] {
  const properties = (wrapper.getPropertiesMetadata() ?? []).map((property) => property.wrapper);
  // A missing optional parameter leaves a hole.
  return [...(wrapper.getCtorMetadata() ?? []), ...properties].filter(Boolean);
}

/** Resolves once Nest has finished with a provider: to the error, if it failed. */
export function outcomeOf(wrapper: Wrapper): Promise<unknown> | undefined {
  return wrapper.settlementSignal?.asPromise();
}

/** Keeps Nest from calling hooks on a value through this provider, since another one has the same value. */
export function markAsAlias(wrapper: Wrapper): void {
  wrapper.isAlias = true;
}

/** Nest 12 calls the hooks of a module's providers level by level, dependencies first. Nest 11 has no levels. */
export function levelOf(wrapper: Wrapper): number {
  return wrapper.hierarchyLevel ?? 0;
}

/** Nest would overwrite the level when the factory returns, with one that knows nothing of our dependencies. */
export function fixLevel(wrapper: Wrapper, level: number): void {
  Object.defineProperty(wrapper, "hierarchyLevel", { get: () => level, set: () => {} });
}

/** Lets `getProviders({ metadataKey })` find a factory's value by its class. Nest 11 looks before the value exists. */
export async function indexByClass(modules: ModulesContainer, wrapper: Wrapper): Promise<void> {
  await outcomeOf(wrapper);
  if (!wrapper.isAlias) DiscoverableMetaHostCollection.inspectProvider(modules, wrapper);
}

/** Everything that can be reached from `starts`, each with the node that first led to it. */
export function reachable<Node>(
  starts: readonly Node[],
  next: (node: Node) => Iterable<Node>,
): Map<Node, Node | undefined> {
  const found = new Map<Node, Node | undefined>(starts.map((start) => [start, undefined]));
  for (const node of found.keys()) {
    for (const other of next(node)) if (!found.has(other)) found.set(other, node);
  }
  return found;
}
