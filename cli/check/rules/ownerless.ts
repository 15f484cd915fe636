import type * as t from "@babel/types";
import { effectsOf } from "../../../babel-plugin/src/analyze/effects.js";
import { forwardOf } from "../../../babel-plugin/src/model.js";
import { enclosingMemberOf } from "../../source/enclosing.js";
import type { Wiring } from "../../wiring/index.js";
import type { Member } from "../../wiring/members.js";
import type { Finding } from "../finding.js";

/**
 * A component that a module's own code creates with a plain `new`, so that it has no owner. Elsewhere, as in a
 * test, that is often intended.
 */
export function* ownerlessComponents(wiring: Wiring): Iterable<Finding> {
  const { classes, resolver } = wiring;
  for (const creation of wiring.uses.plainNewCalls) {
    const { classInfo, site } = creation;
    const fields = [...classInfo.members.values()].filter(
      (member) => member.kind === "injected" && !member.isOptional && mayBeRead(member),
    );
    const within = fields.length > 0 ? enclosingMemberOf(creation) : undefined;
    const module = within && classes.infoOf(within.type);
    if (!module?.isModule || within!.isStatic) continue;

    const instance = wiring.withoutOwner([creation]);
    const [first, ...others] = fields.filter((member) => {
      const { candidates, searchEnds } = resolver.resolve(instance, member);
      return (
        candidates.length === 0 &&
        !searchEnds.includes("unknown") &&
        !member.isAssigned &&
        !wiring.mayBeAssigned(instance, member.name) &&
        !classes.inheritsForeign(classInfo, member.name)
      );
    });
    if (!first) continue;
    yield {
      severity: "error",
      code: "MISSING",
      message: `Nothing provides ${classInfo.name}.${first.name}, because a plain new gives ${classInfo.name} no owner.`,
      site,
      builders: [],
      path: [`${module.name}.${within!.name}`, `${classInfo.name}.${first.name}`],
      notes: others.length > 0 ? [`nor ${others.map(({ name }) => name).join(", ")}`] : [],
      remedy: `Write build(this, ${classInfo.name}), with any arguments after the class.`,
    };
  }
}

/** Whether any code may read a field. A private field can be read only by its own class. */
function mayBeRead(member: Member): boolean {
  const { name } = member;
  const { source, model } = member.declaringClass;
  const node = model.node.body.body[member.model!.index] as t.ClassProperty;
  if (source.kind !== "own" || node.accessibility !== "private") return true;
  const { reads } = effectsOf(model.node.body.body);
  return reads.has(name) || reads.has("*") || model.decorators.some((each) => forwardOf(each)?.base === name);
}
