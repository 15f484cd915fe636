import type * as t from "@babel/types";
import type { Class } from "../../babel-plugin/src/model.js";
import type { Site } from "./site.js";
import type { Source } from "./source.js";

export interface Enclosing {
  readonly type: Class;
  readonly name: string;
  readonly isStatic: boolean;
}

/** The class member that contains a position, in the innermost class around it. */
export function enclosingMemberOf({
  source,
  site: { start },
}: {
  source: Source;
  site: Site;
}): Enclosing | undefined {
  const covers = (node: t.Node): boolean => node.start! <= start && start < node.end!;
  const type = source.model.classes.findLast(({ node }) => covers(node.body));
  const index = type?.node.body.body.findIndex(covers) ?? -1;
  if (!type || index < 0) return undefined;
  const member = type.members.find((each) => each.index === index);
  const isStatic = member?.isStatic ?? type.node.body.body[index]!.type === "StaticBlock";
  return { type, name: member ? (member.name ?? "[computed]") : "constructor", isStatic };
}
