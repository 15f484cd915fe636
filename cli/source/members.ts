import { decoratorOf, type Member, targetsOf } from "../../babel-plugin/src/model.js";
import { keyOf, unwrap } from "../../babel-plugin/src/syntax.js";
import { remember } from "../maps.js";
import { isFalse } from "./literals.js";

export const isList = ({ role, annotation }: Member): boolean =>
  role === "provider" && annotation?.target?.kind === "list";

const elements = new WeakMap<Member, readonly Member[]>();

/** A provider itself, or one for each element of a list, under the name that the runtime gives it: `commands[0]`. */
export function providersIn(member: Member): readonly Member[] {
  if (!isList(member)) return member.role === "provider" ? [member] : [];
  return remember(elements, member, () =>
    targetsOf(member).map((target, index) => ({
      ...member,
      name: `${member.name}[${index}]`,
      annotation: { ...member.annotation!, target },
    })),
  );
}

/** A library's compiled getter has no decorator any more, so its model has `isAwaited` instead. */
export function isAwaitedGetter(member: Member & { readonly isAwaited?: boolean }): boolean {
  if (member.role !== "cached" || member.isAwaited !== undefined) return !!member.isAwaited;
  const call = unwrap(decoratorOf(member, "cached")!.node.expression);
  const options = call.type === "CallExpression" ? call.arguments[0] : undefined;
  const object = options && unwrap(options);
  return (object?.type === "ObjectExpression" ? object.properties : []).some(
    (each) => each.type === "ObjectProperty" && keyOf(each) === "awaited" && !isFalse(each.value),
  );
}
