import {
  type Annotation,
  type Class,
  decoratorOf,
  type Forward,
  forwardOf,
  type Member,
  takesPart,
} from "../model.js";
import * as b from "./build.js";
import type { Output } from "./output.js";

/** A member that becomes a getter over a slot. */
export interface Wired {
  readonly member: Member;
  readonly name: string;
  /** The constant that holds its slot, if its name will not do. A `@cached` getter's body has that key too. */
  readonly symbol: string | undefined;
}

/** What the parts of one compiled class must agree on. */
export interface Plan {
  readonly type: Class;
  readonly wired: ReadonlyMap<string, Wired>;
  /** A module's strategy; none in other classes, and where it is known only at run time. */
  readonly strategy: string | undefined;
  /** From the decorator nearest the class outwards. */
  readonly forwards: readonly Forward[];
}

export function plan(type: Class, output: Output): Plan {
  const wired = new Map<string, Wired>();
  for (const member of type.members.filter(({ role }) => role !== "plain")) {
    const name = member.name!;
    const symbol =
      member.role === "cached" || !canInline(name)
        ? output.variable(type.statement, [type.name, name], output.call("slot", [b.string(name)]))
        : undefined;
    wired.set(name, { member, name, symbol });
  }
  const forwards = type.decorators.flatMap((decorator) => forwardOf(decorator) ?? []).toReversed();
  return { type, wired, strategy: strategyOf(type), forwards };
}

export function hasState(type: Class): boolean {
  return !!decoratorOf(type, "module") || type.members.some(({ role }) => role !== "plain");
}

/** A builder cannot tell an instance without a state its owner, which `build(this, Class)` would need. */
export function hasBuilder(type: Class): boolean {
  const handsThisOn = type.uses.some(([, used]) => used.includes("*"));
  return type.isInert && takesPart(type) && (hasState(type) || !handsThisOn);
}

/** Whether the options of a `@cached` getter have the key `awaited`. */
export function mayBeAwaited(member: Member): boolean {
  const [options] = decoratorOf(member, "cached")?.args ?? [];
  return options?.kind === "object" && options.entries.some(({ key }) => key === "awaited");
}

export function strategyOf(type: Class): string | undefined {
  const decorator = decoratorOf(type, "module");
  const [argument] = decorator?.args ?? [];
  if (argument?.kind === "string") return argument.value;
  if (argument?.kind === "strategy") return argument.name.toLowerCase();
  return decorator && !argument ? "disabled" : undefined;
}

// Owners inherit these from Object.prototype, so `in` cannot tell whether they have their own.
const OBJECT_MEMBERS = new Set([
  "__defineGetter__",
  "__defineSetter__",
  "__lookupGetter__",
  "__lookupSetter__",
  "__proto__",
  "constructor",
  "hasOwnProperty",
  "isPrototypeOf",
  "propertyIsEnumerable",
  "toLocaleString",
  "toString",
  "valueOf",
]);

export function canInline(key: string): boolean {
  return !OBJECT_MEMBERS.has(key);
}

/** Whether a `Lookup` may name a member of a member. */
export function isPath(annotation: Annotation | undefined): boolean {
  return annotation?.lookupName?.kind === "string" && annotation.lookupName.value.includes(".");
}

/** The names to ask each owner for, in order. Empty where only the runtime can ask. */
export function inlineKeysOf(name: string, annotation: Annotation | undefined): string[] {
  const exact = annotation?.lookupName;
  const keys = exact?.kind === "string" ? [exact.value] : /^_./s.test(name) ? [name, name.slice(1)] : [name];
  return keys.every(canInline) && !isPath(annotation) ? keys : [];
}
