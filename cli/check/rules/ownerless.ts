import type * as t from "@babel/types";
import { effectsOf } from "../../../babel-plugin/src/analyze/effects.js";
import { forwardOf } from "../../../babel-plugin/src/model.js";
import { enclosingMemberOf } from "../../source/enclosing.js";
import type { Wiring } from "../../wiring/index.js";
import type { Slot } from "../../wiring/members.js";
import type { Finding } from "../finding.js";

/** A plain `new` of a component in a module's own code. Elsewhere, as in a test, that may well be meant. */
export function* ownerlessComponents(wiring: Wiring): Iterable<Finding> {
  const { classes, resolver } = wiring;
  for (const creation of wiring.uses.handMade) {
    const { shape, site } = creation;
    const fields = [...shape.slots.values()].filter(
      (slot) => slot.kind === "injected" && !slot.isOptional && mayBeRead(slot),
    );
    const within = fields.length > 0 ? enclosingMemberOf(creation) : undefined;
    const module = within && classes.shapeOf(within.type);
    if (!module?.isModule || within!.isStatic) continue;

    const instance = wiring.alone([creation]);
    const [first, ...others] = fields.filter((slot) => {
      const { answers, ends } = resolver.resolve(instance, slot);
      return (
        answers.length === 0 &&
        !ends.includes("unknown") &&
        !slot.isAssigned &&
        !wiring.mayBeAssigned(instance, slot.name) &&
        !classes.inheritsForeign(shape, slot.name)
      );
    });
    if (!first) continue;
    yield {
      severity: "error",
      code: "MISSING",
      message: `Nothing provides ${shape.name}.${first.name}, because a plain new gives ${shape.name} no owner.`,
      site,
      builders: [],
      path: [`${module.name}.${within!.name}`, `${shape.name}.${first.name}`],
      notes: others.length > 0 ? [`nor ${others.map(({ name }) => name).join(", ")}`] : [],
      remedy: `Write build(this, ${shape.name}), with any arguments after the class.`,
    };
  }
}

/** Only its own class can read a private field. */
function mayBeRead({ name, member, declarer: { source, model } }: Slot): boolean {
  const node = model.node.body.body[member!.index] as t.ClassProperty;
  if (source.kind !== "own" || node.accessibility !== "private") return true;
  const { reads } = effectsOf(model.node.body.body);
  return reads.has(name) || reads.has("*") || model.decorators.some((each) => forwardOf(each)?.base === name);
}
