import { abstractClass, type Diagnostic, unfilledField } from "../../../babel-plugin/src/diagnostics.js";
import { unbuildable } from "../../../babel-plugin/src/validate.js";
import { keysOf } from "../../wiring/names.js";
import type { ClassInfo } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import { emptyFieldsOf, type Member } from "../../wiring/members.js";
import { locate, type Finding, type Unjudged, unjudgedAt, labelOf, splitRemedy } from "../finding.js";
import { namesClass } from "./decorators.js";

/** Providers whose class cannot be built, for reasons that lie in another file. */
export function* unbuildableProviders(wiring: Wiring): Iterable<Finding | Unjudged> {
  for (const instance of wiring.instances) {
    for (const member of instance.classInfo.members.values()) {
      if (member.kind !== "provider" || instance.values.always.has(member.name)) continue;
      const problem = problemOf(wiring, instance, member);
      if (!problem && wiring.providedClassOf(member).kind === "opaque")
        yield unjudgedAt(wiring, instance, member, "the code of its class cannot be read");
      if (!problem) continue;
      // A provider that is given a value is never built. Code that the checker cannot see may give it one.
      const isCreatedElsewhere =
        instance.origin.kind === "root" && !wiring.uses.creationsByClass.has(instance.classInfo.model);
      const isGiven = isCreatedElsewhere
        ? wiring.uses.escaped.has(instance.classInfo) || wiring.mayBeAssigned(instance, member.name)
        : wiring.mayBeGiven(instance, member.name);
      if (member.isAssigned) continue;
      if (isGiven) {
        yield unjudgedAt(wiring, instance, member, "it cannot be built, and may be given a value instead");
        continue;
      }
      const isUncertain =
        problem.code === "UNRESOLVED" || (isCreatedElsewhere && instance.creator === "outside");
      yield {
        severity: isUncertain ? "warning" : "error",
        code: problem.code,
        ...splitRemedy(problem.message),
        ...locate(wiring, instance, member),
        notes: [],
      };
    }
  }
}

function problemOf(wiring: Wiring, instance: Instance, member: Member): Diagnostic | undefined {
  const provided = wiring.providedClassOf(member);
  const { place } = member.model!;
  const label = labelOf({ classInfo: wiring.classes.infoOf(member.declaringClass.model) }, member);
  if (provided.kind === "type") {
    const { name } = provided;
    const message = `${label} cannot be built: ${name} is only a type, with no class at run time. Write Make<${name}, Class> to build a class, or Lookup<${name}> to take the value from an owner.`;
    return { code: "NOT_A_CLASS", place, message };
  }
  if (provided.kind === "unresolved") {
    const message = `${label} is not checked: TypeScript cannot resolve ${JSON.stringify(provided.specifier)}. Install it, or correct the import or "paths" in tsconfig.json.`;
    return { code: "UNRESOLVED", place, message };
  }
  if (provided.kind !== "class") {
    const isAtFault = provided.isAbstract || (provided.kind === "plain" && provided.needsArguments);
    const type = isAtFault ? provided.type() : undefined;
    const name = type && wiring.types.print(type);
    if (name === undefined) return undefined;
    return provided.isAbstract ? abstractClass(place, label, name) : foreignParameters(place, label, name);
  }

  const { classInfo } = provided;
  const built = instance.children.get(member.name);
  if (classInfo.mayBeReplaced && !classInfo.model.isAbstract) return undefined;
  // This applies the plugin's own rule, with what the plugin cannot see: superclasses and assignments in other
  // files.
  const assigned = (name: string): boolean =>
    classInfo.hasForeignBase || !built || wiring.mayBeAssigned(built, name);
  const empty = emptyFieldsOf(classInfo);
  const hierarchy = classInfo.hierarchy.map(({ model }) => model);
  const [first, ...rest] = hierarchy as [ClassInfo["model"]];
  const known = new Set([...first.assigned, ...empty.map(({ name }) => name).filter(assigned)]);
  const problem = unbuildable([{ ...first, assigned: known }, ...rest], member.model!, label);
  const constructor = classInfo.hierarchy.find(({ model }) => model.parameters);
  const constructing = constructor?.model;
  const isForeign =
    constructor?.source.kind !== "own" &&
    constructing?.parameters?.some(({ isRequired, name }) => isRequired && name === undefined);
  if (isForeign && !classInfo.model.isAbstract) return foreignParameters(place, label, constructing!.name);
  if (!built) return problem;

  // If no owner provides a field whose type is a class, the class is more likely meant as a module than as a
  // component.
  const own = empty.find(
    (field) =>
      field.model!.isDeclared &&
      !field.isOptional &&
      !known.has(field.name) &&
      namesClass(wiring, field) &&
      wiring.resolver.search(built, keysOf(field)).candidates.length === 0,
  );
  if (own && problem?.code === "NOT_A_COMPONENT") {
    const { name } = own.declaringClass.model;
    const message = `${label} cannot be built: nothing assigns ${name}.${own.name}. Add @module to ${name} if it is to build ${own.name}, or @component if an owner is to provide it.`;
    return { ...problem, message };
  }
  if (problem) return problem;

  if (constructing?.parameters?.some(({ isRequired, name }) => isRequired && name === undefined)) {
    const message = `${label} cannot be built: nothing is injected into a destructured parameter of ${constructing.name}. Give each dependency a parameter of its own.`;
    return { code: "MISSING", place, message };
  }

  // A library may set `x!: T` or an inherited field. But if an owner has that very name, injection was probably
  // intended.
  const wanted = classInfo.isModule
    ? undefined
    : empty.find(
        (field) =>
          !field.isOptional &&
          !known.has(field.name) &&
          wiring.resolver.search(built, keysOf(field)).isCertain,
      );
  return wanted && unfilledField(place, label, wanted.declaringClass.model.name, wanted.name);
}

function foreignParameters(place: Diagnostic["place"], label: string, type: string): Diagnostic {
  const message = `${label} cannot be built: the constructor of ${type}, a library's class, has required parameters. Build it in a @cached getter, or write Lookup<${type}> to take it from an owner.`;
  return { code: "NOT_A_COMPONENT", place, message };
}
