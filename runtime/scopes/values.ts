import { checkMember } from "../arguments.js";
import { definitionOf, fieldNamed, memberName } from "../engine/definition.js";
import { isDependency } from "../engine/field.js";
import { has, hasOwn, type Instance } from "../engine/objects.js";
import { fault } from "../fault.js";
import { heldBy } from "../graph/contents.js";

/** A value needs only the public members of a class. An awaited getter also takes a plain value. */
type Value<T> =
  | T
  | Public<T>
  | (T extends Promise<infer Result> ? Public<Result> | Promise<Public<Result>> : never);

type Public<T> = T extends (...args: never) => unknown
  ? T
  : T extends abstract new (...args: never) => unknown
    ? T
    : { [Key in keyof T]: T[Key] };

/** The value for a member of `M`, or for a path to a member of a nested module. */
type ValueAt<M, Path> = Path extends keyof M
  ? Value<M[Path]>
  : Path extends `${infer Head extends keyof M & string}.${infer Rest}`
    ? ValueAt<M[Head], Rest>
    : never;

/** Values for some of a module's members. `Keys` are inferred from the call, so that paths are checked too. */
export type Values<M, Keys extends PropertyKey = never> = {
  [Key in keyof NoInfer<M> as Key extends string ? Key : never]?: Value<NoInfer<M>[Key]>;
} & {
  [Key in (Keys & `${string}.${string}`) | (keyof NoInfer<M> & string)]?: Key extends keyof NoInfer<M>
    ? unknown
    : string extends Keys
      ? unknown
      : ValueAt<NoInfer<M>, Key>;
};

/** The module and the member that a key stands for. A path such as `"users.mailer"` builds the modules on its way. */
export function memberAt(module: Instance, key: string): [module: Instance, name: string] {
  const dot = key.indexOf(".");
  if (dot < 0 || has(module, key)) {
    checkMember(module, key);
    return [module, key];
  }
  const head = key.slice(0, dot);
  checkMember(module, head);
  const nested = module[head];
  // A transient module would be built anew, without the value.
  if (definitionOf(nested)?.strategy && heldBy(module, head) === nested && !comesFromOwner(module, head))
    return memberAt(nested as Instance, key.slice(dot + 1));
  const label = memberName(module, head);
  throw fault("INVALID_ARGUMENT", label, (say) => say.notANestedModule(key, label));
}

/** A value for such a module would reach the owner, and so all its other scopes. */
function comesFromOwner(module: Instance, name: string): boolean {
  const definition = definitionOf(module);
  const field = definition && fieldNamed(definition, name);
  return !!field && isDependency(field) && !hasOwn(module, name);
}
