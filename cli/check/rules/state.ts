import type * as t from "@babel/types";
import { effectsOf } from "../../../babel-plugin/src/analyze/effects.js";
import { markerOf, type Member } from "../../../babel-plugin/src/model.js";
import { isMethod } from "../../../babel-plugin/src/syntax.js";
import type { Wiring } from "../../wiring/index.js";
import type { Slot } from "../../wiring/members.js";
import { at, atMember, type Finding, labelOfAnswer } from "../finding.js";

// Fields whose author seems to mean one thing while the plugin does another. `declare` says that wiring is meant.

/** A field that looks like the object's own state, and that an owner or a base answers until it is assigned. */
export function* capturedState(wiring: Wiring): Iterable<Finding> {
  for (const { instance, slot, resolution } of wiring.needs) {
    const { member, annotation, declarer, name } = slot;
    const [answer] = resolution.answers;
    if (!answer || !member?.isAssigned || member.isDeclared || markerOf(annotation, "Lookup")) continue;
    if (declarer.source.kind !== "own") continue;
    yield {
      severity: "warning",
      code: "CAPTURED_FIELD",
      message: `${declarer.model.name} assigns ${name} itself, but until then the field reads as ${labelOfAnswer(answer)}.`,
      ...at(wiring, instance, slot),
      notes: [],
      remedy: `To keep it the object's own, give it an initializer, such as "= undefined". If it is to be injected, write "declare".`,
    };
  }
}

/** A provider that a method of its module assigns, as if it were empty until then. */
export function* earlyReads(wiring: Wiring): Iterable<Finding> {
  for (const { slots, source, model, name } of wiring.classes.all) {
    if (source.kind !== "own" || model.assigned.size === 0) continue;
    for (const slot of slots.values()) {
      if (slot.kind !== "provider" || !model.assigned.has(slot.name)) continue;
      const assigner = model.members.find((member) => assigns(model.node, member, slot.name, slot));
      const product = assigner && wiring.productOf(slot);
      if (!product || product.kind === "type") continue;
      const built = product.kind === "class" ? product.shape.name : "object";
      yield {
        severity: "warning",
        code: "EARLY_READ",
        message: `${name}.${assigner.name} assigns ${slot.name}, which is a provider: a read before that builds another ${built}, and components keep it.`,
        ...atMember(slot),
        notes: [],
        remedy: isAsync(model.node, assigner)
          ? `Make ${slot.name} a getter under @cached({ awaited: true }), and await start() on the module.`
          : `Make ${slot.name} a @cached getter. If it is to be built until it is replaced, write "declare".`,
      };
    }
  }
}

function assigns(type: t.Class, { index }: Member, name: string, { member, declarer }: Slot): boolean {
  const node = type.body.body[index]!;
  const code = isMethod(node) ? (node as t.ClassMethod).body : (node as t.ClassProperty).value;
  if (!code || declarer.source.kind !== "own") return false;
  const effects = effectsOf([code]);
  const isAssigning = effects.assigns.has(name) || effects.mayAssign.has(name);
  return isAssigning && (!member!.isDeclared || isAsync(type, { index }));
}

function isAsync(type: t.Class, { index }: Pick<Member, "index">): boolean {
  const node = type.body.body[index]!;
  return !!((isMethod(node) ? node : (node as t.ClassProperty).value) as t.Function | undefined)?.async;
}

/** A provider or a `@cached` getter that never runs, because a superclass stores a value under its name. */
export function* hiddenProviders(wiring: Wiring): Iterable<Finding> {
  for (const { slots, lineage, source, model, name } of wiring.classes.all) {
    if (source.kind !== "own" || lineage.length === 1) continue;
    for (const slot of slots.values()) {
      const role = slot.declarer.model === model && slot.kind === "value" ? slot.member?.role : undefined;
      if (role !== "provider" && role !== "cached") continue;
      const isStoring = ({ name: key, kind, isEmpty, isStatic, isAbstract, role: own }: Member): boolean =>
        key === slot.name && kind === "field" && own === "plain" && !isEmpty && !isStatic && !isAbstract;
      const base = lineage.slice(1).find((each) => each.model.members.some(isStoring))?.model.name;
      if (base === undefined) continue;
      yield {
        severity: "warning",
        code: "HIDDEN_PROVIDER",
        message: `${name}.${slot.name} is never built: the value that ${base} gives ${slot.name} stays.`,
        ...atMember(slot),
        notes: [],
        remedy: `Make ${base}.${slot.name} a provider or a @cached getter, or give ${name}.${slot.name} an initializer too.`,
      };
    }
  }
}
