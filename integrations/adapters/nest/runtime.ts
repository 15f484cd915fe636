// All that the Nest adapter needs of the runtime beyond its public entry.
import { disposerIn } from "../../../runtime/disposal/finalizer.js";
import { singleton } from "../../../runtime/realm.js";
import { keepsWhatItBuilds, prototypeBuiltBy, wiringOf } from "../../../runtime/wiring/model.js";

export { checkClass, checkMember, type Values } from "../../../runtime/arguments.js";
export { isThenable } from "../../../runtime/wiring/promises.js";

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
  return wiringOf(type.prototype)?.strategy !== undefined;
}

export function providersOf(type: Class): Provider[] {
  return [...wiringOf(type.prototype)!.named.values()]
    .filter((field) => field.builds ?? field.make)
    .map((field) => ({
      name: field.name,
      buildsClass: !!field.builds,
      type: prototypeBuiltBy(field)?.constructor as Class | undefined,
      isTransient: !keepsWhatItBuilds(field),
      isAwaited: !!field.awaited,
      hasDisposeOption: !!field.dispose,
    }));
}

/** If `error` says that the value of an awaited getter is not there yet, runs that getter and waits for it. */
export function runGetterMissedBy(error: unknown): Promise<unknown> | undefined {
  const { waits } = singleton("awaited", { waits: new WeakMap<object, () => Promise<unknown>>() });
  return waits.get(error as object)?.();
}

/** Whether an object has a dispose method of its own making, or a `@cached` getter that may need finalizing. */
export function hasFinalizer(value: unknown): boolean {
  const fields = [...(wiringOf(value)?.named.values() ?? [])];
  return !!disposerIn(value as never) || fields.some((field) => field.dispose);
}
