import { abstractClass, type Diagnostic, unfilledField } from "../../../babel-plugin/src/diagnostics.js";
import { unbuildable } from "../../../babel-plugin/src/validate.js";
import { keysOf } from "../../wiring/names.js";
import type { Shape } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import { emptyFieldsOf, type Slot } from "../../wiring/members.js";
import { at, type Finding, type Gap, gapAt, labelOf, sentencesOf } from "../finding.js";
import { namesClass } from "./decorators.js";

/** Providers whose class cannot be built, for reasons that lie in another file. */
export function* unbuildableProviders(wiring: Wiring): Iterable<Finding | Gap> {
  for (const instance of wiring.instances) {
    for (const slot of instance.shape.slots.values()) {
      if (slot.kind !== "provider" || instance.values.always.has(slot.name)) continue;
      const problem = problemOf(wiring, instance, slot);
      if (!problem && wiring.productOf(slot).kind === "opaque")
        yield gapAt(wiring, instance, slot, "the code of its class cannot be read");
      if (!problem) continue;
      // What is given is never built. Whoever creates a module out of sight may give it anything.
      const isOutOfSight =
        instance.origin.kind === "root" &&
        !wiring.uses.creations.some(({ shape }) => shape === instance.shape);
      const isGiven = isOutOfSight
        ? wiring.uses.escaped.has(instance.shape) || wiring.mayBeAssigned(instance, slot.name)
        : wiring.mayBeGiven(instance, slot.name);
      if (slot.isAssigned) continue;
      if (isGiven) {
        yield gapAt(wiring, instance, slot, "it cannot be built, and may be given a value instead");
        continue;
      }
      const isInDoubt = problem.code === "UNRESOLVED" || (isOutOfSight && instance.creator === "outside");
      yield {
        severity: isInDoubt ? "warning" : "error",
        code: problem.code,
        ...sentencesOf(problem.message),
        ...at(wiring, instance, slot),
        notes: [],
      };
    }
  }
}

function problemOf(wiring: Wiring, instance: Instance, slot: Slot): Diagnostic | undefined {
  const product = wiring.productOf(slot);
  const member = slot.member!;
  const { place } = member;
  const label = labelOf({ shape: wiring.classes.shapeOf(slot.declarer.model) }, slot);
  if (product.kind === "type") {
    const { name } = product;
    const message = `${label} cannot be built: ${name} is only a type, with no class at run time. Write Make<${name}, Class> to build a class, or Lookup<${name}> to take the value from an owner.`;
    return { code: "NOT_A_CLASS", place, message };
  }
  if (product.kind === "unresolved") {
    const message = `${label} is not checked: TypeScript cannot resolve ${JSON.stringify(product.specifier)}. Install it, or correct the import or "paths" in tsconfig.json.`;
    return { code: "UNRESOLVED", place, message };
  }
  if (product.kind !== "class") {
    const isAtFault = product.isAbstract || (product.kind === "plain" && product.needsArguments);
    const type = isAtFault ? product.type() : undefined;
    const name = type && wiring.types.print(type);
    if (name === undefined) return undefined;
    return product.isAbstract ? abstractClass(place, label, name) : foreignParameters(place, label, name);
  }

  const { shape } = product;
  const built = instance.children.get(slot.name);
  if (shape.mayBeReplaced && !shape.model.isAbstract) return undefined;
  // The plugin's own rule, which here sees superclasses in other files, and assignments anywhere.
  const assigned = (name: string): boolean =>
    shape.hasForeignBase || !built || wiring.mayBeAssigned(built, name);
  const empty = emptyFieldsOf(shape);
  const lineage = shape.lineage.map(({ model }) => model);
  const [first, ...rest] = lineage as [Shape["model"]];
  const known = new Set([...first.assigned, ...empty.map(({ name }) => name).filter(assigned)]);
  const problem = unbuildable([{ ...first, assigned: known }, ...rest], member, label);
  const constructor = shape.lineage.find(({ model }) => model.parameters);
  const constructing = constructor?.model;
  const isForeign =
    constructor?.source.kind !== "own" &&
    constructing?.parameters?.some(({ isRequired, name }) => isRequired && name === undefined);
  if (isForeign && !shape.model.isAbstract) return foreignParameters(place, label, constructing!.name);
  if (!built) return problem;

  // Were it a component, nothing would provide this field. As a module, it builds it.
  const own = empty.find(
    (field) =>
      field.member!.isDeclared &&
      !field.isOptional &&
      !known.has(field.name) &&
      namesClass(wiring, field) &&
      wiring.resolver.search(built, keysOf(field)).answers.length === 0,
  );
  if (own && problem?.code === "NOT_A_COMPONENT") {
    const { name } = own.declarer.model;
    const message = `${label} cannot be built: nothing assigns ${name}.${own.name}. Add @module to ${name} if it is to build ${own.name}, or @component if an owner is to provide it.`;
    return { ...problem, message };
  }
  if (problem) return problem;

  if (constructing?.parameters?.some(({ isRequired, name }) => isRequired && name === undefined)) {
    const message = `${label} cannot be built: a module fills no destructured parameter of ${constructing.name}. Give each dependency a parameter of its own.`;
    return { code: "MISSING", place, message };
  }

  // `x!: T`, or a superclass's field, may be filled by a library; not if the owner has just that name.
  const wanted = shape.isModule
    ? undefined
    : empty.find(
        (field) =>
          !field.isOptional &&
          !known.has(field.name) &&
          wiring.resolver.search(built, keysOf(field)).isCertain,
      );
  return wanted && unfilledField(place, label, wanted.declarer.model.name, wanted.name);
}

function foreignParameters(place: Diagnostic["place"], label: string, type: string): Diagnostic {
  const message = `${label} cannot be built: the constructor of ${type}, a library's class, has required parameters. Build it in a @cached getter, or write Lookup<${type}> to take it from an owner.`;
  return { code: "NOT_A_COMPONENT", place, message };
}
