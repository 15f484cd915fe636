import type * as t from "@babel/types";
import { effectsOf } from "../../../babel-plugin/src/analyze/effects.js";
import { lookupMarkerOf, type Member as MemberModel } from "../../../babel-plugin/src/model.js";
import { isMethod } from "../../../babel-plugin/src/syntax.js";
import type { Wiring } from "../../wiring/index.js";
import type { Member } from "../../wiring/members.js";
import { locate, locateMember, type Finding, labelOfCandidate } from "../finding.js";

// These rules find fields that compile, but probably do not do what their author expects.

/** A field that looks like the object's own state, but is injected or forwarded until it is assigned. */
export function* capturedState(wiring: Wiring): Iterable<Finding> {
  for (const { instance, member, resolution } of wiring.dependencies) {
    const { model, annotation, declaringClass, name } = member;
    const [candidate] = resolution.candidates;
    if (!candidate || !model?.isAssigned || model.isDeclared || lookupMarkerOf(annotation)) continue;
    if (declaringClass.source.kind !== "own") continue;
    yield {
      severity: "warning",
      code: "CAPTURED_FIELD",
      message: `${declaringClass.model.name} assigns ${name} itself, but until then the field reads as ${labelOfCandidate(candidate)}.`,
      ...locate(wiring, instance, member),
      notes: [],
      remedy: `If it is the object's own state, give it an initializer, such as "= undefined". If it should be injected, write "declare".`,
    };
  }
}

/** A provider that a method of its module assigns, as if it were empty until then. */
export function* earlyReads(wiring: Wiring): Iterable<Finding> {
  for (const { members, source, model, name } of wiring.classes.all) {
    if (source.kind !== "own" || model.assigned.size === 0) continue;
    for (const member of members.values()) {
      if (member.kind !== "provider" || !model.assigned.has(member.name)) continue;
      const assigner = model.members.find((each) => assigns(model.node, each, member.name, member));
      const provided = assigner && wiring.providedClassOf(member);
      if (!provided || provided.kind === "type") continue;
      const built = provided.kind === "class" ? provided.classInfo.name : "object";
      yield {
        severity: "warning",
        code: "EARLY_READ",
        message: `${name}.${assigner.name} assigns ${member.name}, which is a provider: a read before that builds another ${built}, and components keep it.`,
        ...locateMember(member),
        notes: [],
        remedy: isAsync(model.node, assigner)
          ? `Make ${member.name} a getter under @cached({ awaited: true }), and await start() on the module.`
          : `Make ${member.name} a @cached getter. If it is to be built until it is replaced, write "declare".`,
      };
    }
  }
}

function assigns(
  type: t.Class,
  { index }: MemberModel,
  name: string,
  { model, declaringClass }: Member,
): boolean {
  const node = type.body.body[index]!;
  const code = isMethod(node) ? (node as t.ClassMethod).body : (node as t.ClassProperty).value;
  if (!code || declaringClass.source.kind !== "own") return false;
  const effects = effectsOf([code]);
  const isAssigning = effects.assigns.has(name) || effects.mayAssign.has(name);
  return isAssigning && (!model!.isDeclared || isAsync(type, { index }));
}

function isAsync(type: t.Class, { index }: Pick<MemberModel, "index">): boolean {
  const node = type.body.body[index]!;
  return !!((isMethod(node) ? node : (node as t.ClassProperty).value) as t.Function | undefined)?.async;
}

/** A provider or a `@cached` getter that never runs, because a superclass stores a value under its name. */
export function* hiddenProviders(wiring: Wiring): Iterable<Finding> {
  for (const { members, hierarchy, source, model, name } of wiring.classes.all) {
    if (source.kind !== "own" || hierarchy.length === 1) continue;
    for (const member of members.values()) {
      const role =
        member.declaringClass.model === model && member.kind === "value" ? member.model?.role : undefined;
      if (role !== "provider" && role !== "cached") continue;
      const isStoring = ({
        name: key,
        kind,
        isEmpty,
        isStatic,
        isAbstract,
        role: own,
      }: MemberModel): boolean =>
        key === member.name && kind === "field" && own === "plain" && !isEmpty && !isStatic && !isAbstract;
      const base = hierarchy.slice(1).find((each) => each.model.members.some(isStoring))?.model.name;
      if (base === undefined) continue;
      yield {
        severity: "warning",
        code: "HIDDEN_PROVIDER",
        message: `${name}.${member.name} is never built: the value that ${base} gives ${member.name} stays.`,
        ...locateMember(member),
        notes: [],
        remedy: `Make ${base}.${member.name} a provider or a @cached getter, or give ${name}.${member.name} an initializer too.`,
      };
    }
  }
}
