import { definitionOf } from "../../engine/definition.js";
import { stateOf } from "../../engine/instances.js";
import type { Instance } from "../../engine/objects.js";
import { peek } from "../values.js";
import { inspectPrototype } from "./prototypes.js";

/** Swaps values for their replacements, wherever `container` holds them directly. */
export function replaceIn(container: object, replacements: ReadonlyMap<unknown, unknown>): void {
  const swap = (value: unknown): unknown => replacements.get(value) ?? value;
  for (const name of Object.getOwnPropertyNames(container)) {
    const value = replacements.get((container as Instance)[name]);
    if (value) Reflect.defineProperty(container, name, { value });
  }
  for (const field of definitionOf(container)?.fields ?? []) {
    const value = replacements.get(peek(container as Instance, field));
    if (!value) continue;
    stateOf(container as Instance).values[field.index] = value;
  }
  // A collection is emptied and filled again, to keep its order.
  const { kind } = inspectPrototype(Object.getPrototypeOf(container) as object | null);
  if (kind === "Map") {
    const entries = [...Map.prototype.entries.call(container)] as [unknown, unknown][];
    Map.prototype.clear.call(container);
    for (const [key, value] of entries) Map.prototype.set.call(container, swap(key), swap(value));
  } else if (kind === "Set") {
    const items = [...Set.prototype.values.call(container)] as unknown[];
    Set.prototype.clear.call(container);
    for (const item of items) Set.prototype.add.call(container, swap(item));
  }
}
