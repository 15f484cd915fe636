import type * as t from "@babel/types";
import { type Class, decoratorOf, type Member } from "../model.js";
import * as b from "./build.js";
import type { Output } from "./output.js";

/** An open field or a `@cached` getter: a member that becomes a generated getter. */
export interface Field {
  readonly member: Member;
  readonly name: string;
  /** For a `@cached` getter, the constant that holds the key of its body. */
  readonly symbol: string | undefined;
}

/** Where the getters of a class find the descriptions of its fields. */
export interface Storage {
  /** `Job.#fields`, or a variable of its own. */
  readonly kind: "private" | "variable";
  /** The name of the class, or of the variable. */
  readonly name: string;
}

/** What the parts of one compiled class must agree on. */
export interface Plan {
  readonly type: Class;
  readonly fields: readonly Field[];
  /** None if the class has no fields. */
  readonly storage: Storage | undefined;
}

export function plan(type: Class, output: Output): Plan {
  const members = type.members.filter(({ role }) => role !== "plain");
  const fields = members.map((member) => {
    const name = member.name!;
    if (member.role !== "cached") return { member, name, symbol: undefined };
    const value = b.pure(output.call("symbol", [b.string(name)]));
    return { member, name, symbol: output.variable(type.statement, [type.name, name], value) };
  });
  return { type, fields, storage: fields.length > 0 ? storageOf(type, fields, output) : undefined };
}

function storageOf(type: Class, fields: readonly Field[], output: Output): Storage {
  const { id } = type.node;
  const placement = output.placementOf(type);
  const needsVariable =
    // Giving the class a name would change its `name` property.
    !id ||
    // The name may stand for the class that the decorator returns, which lacks the private field.
    type.hasForeignDecorator ||
    // Below ES2022, esbuild gives the classes of all iterations one private field.
    placement?.isInLoop ||
    // A minifier may drop unused private getters, and then `#fields`. Nor may they mention the class, for tsc's sake.
    fields.some(({ member }) => member.isPrivate);
  if (placement && needsVariable)
    return { kind: "variable", name: output.localVariable(placement, [type.name, "fields"]) };
  return { kind: "private", name: id?.name ?? output.nameClass(type) };
}

/** `Job.#fields`, or the variable that takes its place. */
export function fieldsOf({ storage }: Plan, output: Output): t.Expression | undefined {
  if (storage?.kind === "private") return b.privateMember(b.name(storage.name), output.fieldsName);
  return storage && b.name(storage.name);
}

/** Whether the options of a `@cached` getter have the key `awaited`. */
export function mayBeAwaited(member: Member): boolean {
  const [options] = decoratorOf(member, "cached")?.args ?? [];
  return options?.kind === "object" && options.entries.some(({ key }) => key === "awaited");
}

/** A module's strategy; none for other classes, and where it is known only at run time. */
export function strategyOf(type: Class): string | undefined {
  const decorator = decoratorOf(type, "module");
  const [argument] = decorator?.args ?? [];
  if (argument?.kind === "string") return argument.value;
  if (argument?.kind === "strategy") return argument.name.toLowerCase();
  return decorator && !argument ? "disabled" : undefined;
}
