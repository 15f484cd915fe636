// All that the Nest adapter needs of the runtime beyond its public entry.
import { definitionOf } from "../../../runtime/engine/definition.js";
import { isDependency } from "../../../runtime/engine/field.js";
import { stateOf } from "../../../runtime/engine/instances.js";
import type { Instance } from "../../../runtime/engine/objects.js";
import { providedBy } from "../../../runtime/fields/provide.js";
import { fieldInUse, heldBy } from "../../../runtime/graph/contents.js";
import type { Graph, Node } from "../../../runtime/graph/graph.js";
import { disposerOf } from "../../../runtime/lifecycle/disposer.js";

export { checkClass, checkMember } from "../../../runtime/arguments.js";
export { runGetterMissedBy } from "../../../runtime/fields/awaited.js";
export { isThenable } from "../../../runtime/fields/promises.js";
export { Graph, type Node } from "../../../runtime/graph/graph.js";
export { dependenciesFirst } from "../../../runtime/graph/order.js";

export type Class = abstract new (...args: never) => object;

/** A provider or a `@cached` getter, as its module's class declares it. */
export interface Provider {
  readonly name: string;
  /** Whether it builds a class, as opposed to running a getter or collecting a list. */
  readonly buildsClass: boolean;
  /** The class that it builds, unless that is not defined yet. */
  readonly type: Class | undefined;
  readonly isTransient: boolean;
  readonly isAwaited: boolean;
  readonly hasDisposeOption: boolean;
}

export function isModule(type: Class): boolean {
  return definitionOf(type.prototype)?.strategy !== undefined;
}

export function providersOf(type: Class): Provider[] {
  const definition = definitionOf(type.prototype)!;
  return definition.fields
    .filter((field) => !isDependency(field) && fieldInUse(definition, type.prototype, field.name) === field)
    .map((field) => ({
      name: field.name,
      buildsClass: field.kind === "provider",
      type: providedBy(field)?.type as Class | undefined,
      isTransient: !field.keeps,
      isAwaited: !!field.details.awaited,
      hasDisposeOption: !!field.details.dispose,
    }));
}

/** Whether an object has a dispose method of its own making, or a `@cached` getter that may need finalizing. */
export function hasFinalizer(value: unknown): boolean {
  return !!disposerOf(value) || !!definitionOf(value)?.fields.some((field) => field.details.dispose);
}

/** The node of the member at `path`, unless a module on the way is a fake or has not been built. */
export function nodeAt(graph: Graph, module: unknown, [name, ...rest]: readonly string[]): Node | undefined {
  if (!definitionOf(module)) return undefined;
  const self = module as Instance;
  if (name === undefined) return graph.ofObject(stateOf(self));
  return rest.length > 0 ? nodeAt(graph, heldBy(self, name), rest) : graph.ofMember(stateOf(self), name);
}
