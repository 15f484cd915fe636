import { type Annotation, type Class, decoratorOf, type Forward, forwardOf, type Member } from "../model.js";
import * as b from "./build.js";
import type { Output } from "./output.js";

/** A member that becomes a getter and a setter. */
export interface Wired {
  readonly member: Member;
  readonly name: string;
  /** The constant that holds the key of its slot. */
  readonly slot: string;
  /** For a `@cached` getter, the constant that holds the key of its body. */
  readonly body: string | undefined;
}

/** What the parts of one compiled class must agree on. */
export interface Plan {
  readonly type: Class;
  readonly wired: readonly Wired[];
  /** The constants of the slots, by the names of their members. */
  readonly slots: ReadonlyMap<string, string>;
  /** A module's strategy; none in other classes, and where it is known only at run time. */
  readonly strategy: string | undefined;
  /** From the decorator nearest the class outwards. */
  readonly forwards: readonly Forward[];
}

export function plan(type: Class, output: Output): Plan {
  const wired = type.members
    .filter(({ role }) => role !== "plain")
    .map((member): Wired => {
      const name = member.name!;
      const key = (...suffix: string[]): string =>
        output.variable(
          type.statement,
          [type.name, name, ...suffix],
          output.call("slot", [b.string(`${type.name}.${name}`)]),
        );
      return { member, name, slot: key(), body: member.role === "cached" ? key("body") : undefined };
    });
  const forwards = type.decorators.flatMap((decorator) => forwardOf(decorator) ?? []).toReversed();
  const slots = new Map(wired.map(({ name, slot }) => [name, slot]));
  return { type, wired, slots, strategy: strategyOf(type), forwards };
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

/** The names to ask each owner for, in order. Empty where only the runtime can ask. */
export function inlineKeysOf(name: string, annotation: Annotation | undefined): string[] {
  const exact = annotation?.lookupName;
  const keys = exact?.kind === "string" ? [exact.value] : /^_./s.test(name) ? [name, name.slice(1)] : [name];
  return keys.every(canInline) ? keys : [];
}
