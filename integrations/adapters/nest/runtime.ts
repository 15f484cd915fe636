// All that the Nest adapter needs of the runtime beyond its public entry.
import { definitionOf, fieldNamed } from "../../../runtime/engine/definition.js";
import { isDependency } from "../../../runtime/engine/field.js";
import { providedBy } from "../../../runtime/fields/provide.js";
import { disposerOf } from "../../../runtime/lifecycle/disposer.js";

export { checkClass, checkMember } from "../../../runtime/arguments.js";
export { runGetterMissedBy } from "../../../runtime/fields/awaited.js";
export { isThenable } from "../../../runtime/fields/promises.js";
export type { Values } from "../../../runtime/scopes/values.js";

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
    .filter((field) => !isDependency(field) && fieldNamed(definition, field.name) === field)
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
