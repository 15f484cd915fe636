import { takesPart } from "../../../babel-plugin/src/model.js";
import { groupBy } from "../../maps.js";
import type { ClassInfo } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import { emptyFieldsOf, type Member } from "../../wiring/members.js";
import { mayGive } from "../../wiring/values.js";
import { locate, type Finding } from "../finding.js";

// ORM models, custom elements and subclasses also declare fields without initializers. So these rules report a
// field only if its type suggests injection, and skip classes whose fields other code may set.

/** Fields that stay `undefined`, because the class that has them lacks `@module`. */
export function* forgottenDecorators(wiring: Wiring): Iterable<Finding> {
  const { plainNewCalls, creations } = wiring.uses;
  for (const instance of wiring.instances) {
    const { classInfo, origin } = instance;
    const isCreated = origin.kind !== "provider" && origin.calls.some(({ by }) => by !== "build");
    if (classInfo.isModule)
      yield* fieldsLeftUndefined(
        wiring,
        instance,
        (member) => member.model!.isDeclared || namesClass(wiring, member),
      );
    else if (isCreated) yield* fieldsLeftUndefined(wiring, instance, (member) => namesClass(wiring, member));
  }
  const ownerless = [
    ...plainNewCalls,
    ...creations.filter(({ owner }) => owner === "none" || owner === "any"),
  ];
  for (const [classInfo, calls] of groupBy(ownerless, (each) => each.classInfo)) {
    if (classInfo.hierarchy.some(({ model }) => takesPart(model))) continue;
    const looksLikeWiring = calls.some(({ by }) => by !== "new") ? namesClass : namesComponent;
    yield* fieldsLeftUndefined(wiring, wiring.withoutOwner(calls), (member) =>
      looksLikeWiring(wiring, member),
    );
  }
}

function* fieldsLeftUndefined(
  wiring: Wiring,
  instance: Instance,
  looksLikeWiring: (member: Member) => boolean,
): Iterable<Finding> {
  const { classInfo, values } = instance;
  if (classInfo.mayBeReplaced) return;
  for (const member of emptyFieldsOf(classInfo)) {
    const { name, declaringClass } = member;
    if (
      member.isOptional ||
      wiring.classes.infoOf(declaringClass.model).hasForeignBase ||
      !looksLikeWiring(member)
    )
      continue;
    const isGiven = values.sometimes !== "any" && mayGive(values, name);
    if (isGiven || wiring.mayBeAssigned(instance, name)) continue;
    const type = declaringClass.model.name;
    const subclass =
      declaringClass.model === classInfo.model
        ? ""
        : ` The decorator on ${nearestModule(classInfo) ?? classInfo.name} does not apply to inherited fields.`;
    yield {
      severity: "error",
      code: "NOT_A_MODULE",
      message: `${type}.${name} stays undefined, because ${type} has no @module.${classInfo.isModule ? subclass : ""}`,
      ...locate(wiring, instance, member),
      notes: [],
      remedy: `Add @module to ${type}.`,
    };
  }
}

const nearestModule = ({ hierarchy }: ClassInfo): string | undefined =>
  hierarchy.find(({ model }) => takesPart(model))?.model.name;

function classNamedBy(wiring: Wiring, member: Member): ClassInfo | undefined {
  const provided = member.annotation?.target ? wiring.providedClassOf(member) : undefined;
  return provided?.kind === "class" ? provided.classInfo : undefined;
}

export const namesClass = (wiring: Wiring, member: Member): boolean => !!classNamedBy(wiring, member);

const namesComponent = (wiring: Wiring, member: Member): boolean =>
  !!classNamedBy(wiring, member)?.hierarchy.some(({ model }) => takesPart(model));
