import { forwardOf } from "../../../babel-plugin/src/model.js";
import { keysOf, routesOf } from "../../wiring/names.js";
import { closestName } from "../../typos.js";
import { siteAt } from "../../source/site.js";
import type { ClassInfo } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Candidate } from "../../wiring/resolve.js";
import { locate, type Finding, labelOf } from "../finding.js";
import { replaceString } from "../fixes.js";

/** A `@lawOfDemeter` whose base is no member of the class, nor of any subclass. */
export function* absentBases(wiring: Wiring): Iterable<Finding> {
  for (const classInfo of wiring.classes.all) {
    for (const decorator of classInfo.source.kind === "own" ? classInfo.model.decorators : []) {
      const base = forwardOf(decorator)?.base;
      if (!base || base.startsWith("#")) continue;
      if (wiring.classes.withSubclasses(classInfo).some((subclass) => mayHave(wiring, subclass, base)))
        continue;
      const [instance] = wiring.instancesOf(classInfo);
      const site = siteAt(classInfo.source, decorator.args[0]!.place);
      const match = closestName(base, [classInfo.members]);
      yield {
        severity: "error",
        code: "UNKNOWN_BASE",
        message: `@lawOfDemeter forwards to ${base}, and ${classInfo.name} has no such member.`,
        site,
        builders: [],
        path: instance ? [...wiring.pathTo(instance), `${classInfo.name}.${base}`] : [],
        notes: match ? [`did you mean ${match}?`] : [],
        remedy: match
          ? `Name ${match}, if that is what you mean.`
          : `Declare ${base} on ${classInfo.name}, or name one of its members.`,
        fix: match ? replaceString(site, match) : undefined,
      };
    }
  }
}

function mayHave({ classes, types }: Wiring, classInfo: ClassInfo, name: string): boolean {
  if (classInfo.members.has(name) || classInfo.hasUnreadableBase) return true;
  // The type also has abstract members and those of a merged interface, which `members` lacks.
  const type = types.one(classes.instanceTypeOf(classInfo));
  return !type || types.propertiesOf(type).has(name);
}

/** A field that is always forwarded from a base, although an owner has a member of that name too. */
export function* shadowedNames(wiring: Wiring): Iterable<Finding> {
  const { resolver } = wiring;
  for (const { instance, member, resolution } of wiring.dependencies) {
    const { candidates, isCertain } = resolution;
    const candidate = candidates.at(-1);
    if (!isCertain || candidate?.kind !== "base" || member.declaringClass.source.kind !== "own") continue;
    const { base, name } = candidate.route;
    const [hidden] = resolver.search(instance, keysOf(member)).candidates;
    if (hidden?.kind !== "owner") continue;

    // The owner may be the base itself, or may forward the same property.
    const isSame = (other: Candidate): boolean =>
      other.kind === "base" && other.route.name === name && other.type === candidate.type;
    if (
      hidden.member.kind === "injected" &&
      resolver.resolve(hidden.holder, hidden.member).candidates.some(isSame)
    )
      continue;
    const baseType = wiring.typeOf(instance, instance.classInfo.members.get(base)!);
    const baseClass = baseType && wiring.classOf(baseType);
    if (hidden.holder.classInfo.hierarchy.some(({ model }) => model === baseClass?.model)) continue;

    yield {
      severity: "warning",
      code: "AMBIGUOUS",
      message: `${labelOf(instance, member)} is forwarded from ${base}.${name}, which hides ${labelOf(hidden.holder, hidden.member)}.`,
      ...locate(wiring, instance, member),
      notes: [],
      remedy: `Write Lookup<Type> to inject the owner's member, or rename one of the two.`,
    };
  }
}

/**
 * A provider with the same name as a property of one of its module's bases. It builds a second object instead of
 * forwarding.
 */
export function* secondCopies(wiring: Wiring): Iterable<Finding> {
  const { types, resolver } = wiring;
  for (const instance of wiring.instances) {
    const { members, forwards, isModule } = instance.classInfo;
    for (const member of isModule && forwards.length > 0 ? members.values() : []) {
      // A marker such as `Make` shows that the author wants it built.
      if (
        member.kind !== "provider" ||
        member.annotation!.markers.length > 0 ||
        member.declaringClass.source.kind !== "own"
      )
        continue;
      const wanted = wiring.typeOf(instance, member);
      const route = routesOf(member, forwards).find(({ base, name }) =>
        (members.has(base) ? resolver.typesOf({ holder: instance, member: members.get(base)! }) : []).some(
          (type) => {
            const offered = types.propertyOf(type, name).type;
            return !!offered && !!wanted && types.isAssignable(offered, wanted);
          },
        ),
      );
      if (!route || instance.values.always.has(member.name)) continue;
      const [type, path] = [types.print(wanted!), `${route.base}.${route.name}`];
      yield {
        severity: "warning",
        code: "SECOND_COPY",
        message: `${labelOf(instance, member)} builds a second ${type}, and is not forwarded from ${path}.`,
        ...locate(wiring, instance, member),
        notes: [],
        remedy: `To share it, write get ${member.name}() { return this.${path}; }. To keep two, write Make<${type}, ${type}>.`,
      };
    }
  }
}
