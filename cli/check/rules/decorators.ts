import { takesPart } from "../../../babel-plugin/src/model.js";
import { groupBy } from "../../maps.js";
import type { Shape } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Instance } from "../../wiring/instance.js";
import { emptyFieldsOf, type Slot } from "../../wiring/members.js";
import { mayGive } from "../../wiring/values.js";
import { at, type Finding } from "../finding.js";

// An empty field is also how an ORM model, a custom element or a subclass states a type. So these rules
// need a sign that wiring is meant, and keep away from classes that other code may fill.

/** Fields that stay `undefined`, because the class that has them lacks `@module`. */
export function* forgottenDecorators(wiring: Wiring): Iterable<Finding> {
  const { handMade, creations } = wiring.uses;
  for (const instance of wiring.instances) {
    const { shape, origin } = instance;
    const isCreated = origin.kind !== "provider" && origin.calls.some(({ by }) => by !== "build");
    if (shape.isModule)
      yield* unfilled(wiring, instance, (slot) => slot.member!.isDeclared || namesClass(wiring, slot));
    else if (isCreated) yield* unfilled(wiring, instance, (slot) => namesClass(wiring, slot));
  }
  const ownerless = [...handMade, ...creations.filter(({ owner }) => owner === "none" || owner === "any")];
  for (const [shape, calls] of groupBy(ownerless, (each) => each.shape)) {
    if (shape.lineage.some(({ model }) => takesPart(model))) continue;
    const isMeant = calls.some(({ by }) => by !== "new") ? namesClass : namesComponent;
    yield* unfilled(wiring, wiring.alone(calls), (slot) => isMeant(wiring, slot));
  }
}

function* unfilled(wiring: Wiring, instance: Instance, isMeant: (slot: Slot) => boolean): Iterable<Finding> {
  const { shape, values } = instance;
  if (shape.mayBeReplaced) return;
  for (const slot of emptyFieldsOf(shape)) {
    const { name, declarer } = slot;
    if (slot.isOptional || wiring.classes.shapeOf(declarer.model).hasForeignBase || !isMeant(slot)) continue;
    const isGiven = values.sometimes !== "any" && mayGive(values, name);
    if (isGiven || wiring.mayBeAssigned(instance, name)) continue;
    const type = declarer.model.name;
    const heir =
      declarer.model === shape.model
        ? ""
        : ` That of ${nearestModule(shape) ?? shape.name} does not cover it.`;
    yield {
      severity: "error",
      code: "NOT_A_MODULE",
      message: `${type}.${name} stays undefined, because ${type} has no @module.${shape.isModule ? heir : ""}`,
      ...at(wiring, instance, slot),
      notes: [],
      remedy: `Add @module to ${type}.`,
    };
  }
}

const nearestModule = ({ lineage }: Shape): string | undefined =>
  lineage.find(({ model }) => takesPart(model))?.model.name;

function shapeNamedBy(wiring: Wiring, slot: Slot): Shape | undefined {
  const product = slot.annotation?.target ? wiring.productOf(slot) : undefined;
  return product?.kind === "class" ? product.shape : undefined;
}

export const namesClass = (wiring: Wiring, slot: Slot): boolean => !!shapeNamedBy(wiring, slot);

const namesComponent = (wiring: Wiring, slot: Slot): boolean =>
  !!shapeNamedBy(wiring, slot)?.lineage.some(({ model }) => takesPart(model));
