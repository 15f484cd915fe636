import { abstractClass, type Diagnostic, unfilledField } from "../../../babel-plugin/src/diagnostics.js";
import { takesPart } from "../../../babel-plugin/src/model.js";
import { unbuildable } from "../../../babel-plugin/src/validate.js";
import { keysOf } from "../../../runtime/wiring/model.js";
import type { Shape } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instances.js";
import type { Slot } from "../../wiring/members.js";
import { at, type Finding, labelOf, sentencesOf } from "../finding.js";

/** Providers whose class cannot be built, for reasons that lie in another file. */
export function* unbuildableProviders(wiring: Wiring): Iterable<Finding> {
  for (const instance of wiring.instances) {
    for (const slot of instance.shape.slots.values()) {
      const problem = slot.kind === "provider" ? problemOf(wiring, instance, slot) : undefined;
      if (!problem) continue;
      // What is given is never built. Whoever creates a module out of sight may give it anything.
      const isOutOfSight =
        instance.origin.kind === "root" &&
        !wiring.uses.creations.some(({ shape }) => shape === instance.shape);
      const isGiven = isOutOfSight
        ? wiring.uses.escaped.has(instance.shape) || wiring.mayBeAssigned(instance, slot.name)
        : wiring.mayBeGiven(instance, slot.name);
      if (isGiven || slot.isAssigned) continue;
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
  if (product.kind === "opaque")
    return product.isAbstract && product.type
      ? abstractClass(place, label, wiring.types.print(product.type))
      : undefined;

  const { shape } = product;
  const built = instance.children.get(slot.name);
  if (shape.mayBeReplaced && !shape.model.isAbstract) return undefined;
  // The plugin's own rule, which here sees superclasses in other files, and assignments anywhere.
  const assigned = (name: string): boolean => shape.isOpaque || !built || wiring.mayBeAssigned(built, name);
  const empty = emptyFieldsOf(shape);
  const lineage = shape.lineage.map(({ model }) => model);
  const [first, ...rest] = lineage as [Shape["model"]];
  const known = new Set([...first.assigned, ...empty.map(({ name }) => name).filter(assigned)]);
  const problem = unbuildable([{ ...first, assigned: known }, ...rest], member, label);
  if (problem || !built) return problem;

  const constructing = lineage.find(({ parameters }) => parameters);
  if (constructing?.parameters?.some(({ isRequired, name }) => isRequired && name === undefined)) {
    const message = `${label} cannot be built: a module fills no destructured parameter of ${constructing.name}. Give each dependency a parameter of its own.`;
    return { code: "MISSING", place, message };
  }

  // `x!: T`, or a superclass's field, may be filled by a library; not if the owner has just that name.
  const wanted = empty.find(
    (field) =>
      !field.isOptional && !known.has(field.name) && wiring.resolver.search(built, keysOf(field)).isCertain,
  );
  return wanted && unfilledField(place, label, wanted.declarer.model.name, wanted.name);
}

/** The fields that would be open, had their class a decorator. */
function emptyFieldsOf({ slots, lineage }: Shape): Slot[] {
  const isFilled = (name: string): boolean =>
    lineage.some(({ model }) =>
      model.members.some((member) => member.name === name && !member.isEmpty && !member.isAbstract),
    );
  return [...slots.values()].filter(
    ({ name, member, declarer, isAssigned }) =>
      member?.isEmpty && !member.isPrivate && !takesPart(declarer.model) && !isAssigned && !isFilled(name),
  );
}
