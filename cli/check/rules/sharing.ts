import { strategyOf } from "../../../babel-plugin/src/emit/plan.js";
import { decoratorOf, markerOf } from "../../../babel-plugin/src/model.js";
import type { ClassInfo } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { MemberRef, Instance } from "../../wiring/instance.js";
import { lifetimeOf } from "../../wiring/members.js";
import { isProviderOrCached } from "../../wiring/steps.js";
import { Shareability, holdsState, type Obstacle, privateMemberObstacle } from "../shareability.js";
import { locate, type Finding, labelOf } from "../finding.js";

/** State that threads cannot share, in a module that is passed to `share` or `attach`. */
export function* unshareableState(wiring: Wiring): Iterable<Finding> {
  const shared = new Set(
    [...wiring.uses.shared].flatMap((classInfo) => wiring.classes.withSubclasses(classInfo)),
  );
  for (const root of wiring.instances) {
    if (!shared.has(root.classInfo) || strategyIn(root.classInfo.hierarchy) !== "thread_safe") continue;
    const holders = holdersUnder(root);
    const members = holders.flatMap((holder) =>
      [...holder.classInfo.members.values()].map((member) => ({ holder, member })),
    );
    const shareability = new Shareability(
      wiring,
      new Set(holders.map(({ classInfo }) => classInfo)),
      members.filter((ref) => isKeptPerThread(ref, root)),
      members.filter(({ member }) => member.kind === "cached"),
    );
    for (const ref of members) {
      const obstacle = obstacleIn(wiring, shareability, ref);
      if (obstacle) yield finding(wiring, ref, obstacle);
    }
  }
}

/**
 * The caching strategy of the nearest `@module` class in a hierarchy. A component has none, and its `@cached`
 * getters are shared.
 */
function strategyIn(hierarchy: ClassInfo["hierarchy"]): string | undefined {
  const module = hierarchy.find(({ model }) => decoratorOf(model, "module"));
  return module ? strategyOf(module.model) : "thread_safe";
}

function isShared({ holder, member }: MemberRef): boolean {
  if (!isProviderOrCached(member)) return false;
  if (markerOf(member.annotation, "Local") || markerOf(member.annotation, "Transient")) return false;
  return strategyIn([member.declaringClass, ...holder.classInfo.hierarchy]) === "thread_safe";
}

function isKeptPerThread(ref: MemberRef, root: Instance): boolean {
  const { holder, member } = ref;
  if (member.kind === "injected") return holder === root || !!markerOf(member.annotation, "Local");
  return isProviderOrCached(member) && !isShared(ref) && lifetimeOf(member) !== "transient";
}

/** A module, and all that its shared providers build. */
function holdersUnder(root: Instance): Instance[] {
  const holders = [root];
  for (const holder of holders) {
    for (const [name, child] of holder.children) {
      if (isShared({ holder, member: holder.classInfo.members.get(name)! })) holders.push(child);
    }
  }
  return holders;
}

function obstacleIn(wiring: Wiring, shareability: Shareability, ref: MemberRef): Obstacle | undefined {
  const { holder, member } = ref;
  const privateMember = privateMemberObstacle(member);
  if (privateMember) return privateMember;
  if (member.kind === "list" || (!holdsState(member) && !isShared(ref))) return undefined;
  if (member.kind === "provider") {
    const provided = wiring.providedClassOf(member);
    const type = provided.kind === "plain" ? provided.type() : undefined;
    return type && shareability.ofProvidedClass(type);
  }
  const type = wiring.typeOf(holder, member);
  const settled = type && member.kind === "cached" ? wiring.types.checker.getAwaitedType(type) : type;
  return settled && shareability.of(settled);
}

function finding(
  wiring: Wiring,
  { holder, member }: MemberRef,
  { path, what, isCertain }: Obstacle,
): Finding {
  const { origin, owners, classInfo } = holder;
  const remedy =
    member.kind !== "value" && !privateMemberObstacle(member)
      ? `Declare ${labelOf(holder, member)} as Local<…>, which gives each thread its own.`
      : origin.kind === "provider"
        ? `Declare ${owners[0]!.classInfo.name}.${origin.member.list ?? origin.member.name} as Local<${origin.member.list ? "…" : classInfo.name}>, or keep only data in ${classInfo.name}.`
        : `Move it to a @cached getter whose type is Local<…>, which gives each thread its own.`;
  return {
    severity: isCertain ? "error" : "warning",
    code: "UNSHAREABLE",
    message: `${labelOf(holder, member)}${path} ${isCertain ? "is" : "may be"} ${what}, which cannot be shared between threads.`,
    ...locate(wiring, holder, member),
    notes: [],
    remedy,
  };
}
