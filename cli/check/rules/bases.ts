import { forwardOf } from "../../../babel-plugin/src/model.js";
import { keysOf, routesOf } from "../../wiring/names.js";
import { nearest } from "../../slips.js";
import { siteAt } from "../../source/site.js";
import type { Shape } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Answer } from "../../wiring/resolve.js";
import { at, type Finding, labelOf } from "../finding.js";
import { respell } from "../fixes.js";

/** A `@lawOfDemeter` whose base is no member of the class, nor of any subclass. */
export function* absentBases(wiring: Wiring): Iterable<Finding> {
  for (const shape of wiring.classes.all) {
    for (const decorator of shape.source.kind === "own" ? shape.model.decorators : []) {
      const base = forwardOf(decorator)?.base;
      if (!base || base.startsWith("#")) continue;
      if (wiring.classes.familyOf(shape).some((heir) => mayHave(wiring, heir, base))) continue;
      const instance = wiring.instances.find((each) => each.shape === shape);
      const site = siteAt(shape.source, decorator.args[0]!.place);
      const match = nearest(base, [...shape.slots.keys()]);
      yield {
        severity: "error",
        code: "UNKNOWN_BASE",
        message: `@lawOfDemeter forwards to ${base}, and ${shape.name} has no such member.`,
        site,
        builders: [],
        path: instance ? [...wiring.pathTo(instance), `${shape.name}.${base}`] : [],
        notes: match ? [`did you mean ${match}?`] : [],
        remedy: match
          ? `Name ${match}, if that is what you mean.`
          : `Declare ${base} on ${shape.name}, or name one of its members.`,
        fix: match ? respell(site, match) : undefined,
      };
    }
  }
}

function mayHave({ classes, types }: Wiring, shape: Shape, name: string): boolean {
  if (shape.slots.has(name) || shape.isOpaque) return true;
  // Abstract members, and those of a merged interface.
  const type = types.one(classes.instanceTypeOf(shape));
  return !type || types.propertiesOf(type).has(name);
}

/** A field that a base always answers, though an owner has a member for it too. */
export function* shadowedNames(wiring: Wiring): Iterable<Finding> {
  const { resolver } = wiring;
  for (const { instance, slot, resolution } of wiring.needs) {
    const { answers, isCertain } = resolution;
    const answer = answers.at(-1);
    if (!isCertain || answer?.kind !== "base" || slot.declarer.source.kind !== "own") continue;
    const { base, name } = answer.route;
    const [rival] = resolver.search(instance, keysOf(slot)).answers;
    if (rival?.kind !== "owner") continue;

    // The owner may be the base itself, or may forward the same property.
    const isSame = (other: Answer): boolean =>
      other.kind === "base" && other.route.name === name && other.type === answer.type;
    if (rival.slot.kind === "injected" && resolver.resolve(rival.holder, rival.slot).answers.some(isSame))
      continue;
    const baseType = wiring.typeOf(instance, instance.shape.slots.get(base)!);
    const baseClass = baseType && wiring.classOf(baseType);
    if (rival.holder.shape.lineage.some(({ model }) => model === baseClass?.model)) continue;

    yield {
      severity: "warning",
      code: "AMBIGUOUS",
      message: `${labelOf(instance, slot)} is forwarded from ${base}.${name}, which hides ${labelOf(rival.holder, rival.slot)}.`,
      ...at(wiring, instance, slot),
      notes: [],
      remedy: `Write Lookup<Type> to take the owner's, or rename one of the two.`,
    };
  }
}

/** A provider whose name a base has too. On a module, a provider wins over forwarding. */
export function* secondCopies(wiring: Wiring): Iterable<Finding> {
  const { types, resolver } = wiring;
  for (const instance of wiring.instances) {
    const { slots, forwards, isModule } = instance.shape;
    for (const slot of isModule && forwards.length > 0 ? slots.values() : []) {
      // A marker says that building is meant.
      if (
        slot.kind !== "provider" ||
        slot.annotation!.markers.length > 0 ||
        slot.declarer.source.kind !== "own"
      )
        continue;
      const wanted = wiring.typeOf(instance, slot);
      const route = routesOf(slot, forwards).find(({ base, name }) =>
        (slots.has(base) ? resolver.typesOf({ holder: instance, slot: slots.get(base)! }) : []).some(
          (type) => {
            const offered = types.offer(type, name).type;
            return !!offered && !!wanted && types.isAssignable(offered, wanted);
          },
        ),
      );
      if (!route || instance.values.always.has(slot.name)) continue;
      const [type, path] = [types.print(wanted!), `${route.base}.${route.name}`];
      yield {
        severity: "warning",
        code: "SECOND_COPY",
        message: `${labelOf(instance, slot)} builds a second ${type}, and is not forwarded from ${path}.`,
        ...at(wiring, instance, slot),
        notes: [],
        remedy: `To share it, write get ${slot.name}() { return this.${path}; }. To keep two, write Make<${type}, ${type}>.`,
      };
    }
  }
}
