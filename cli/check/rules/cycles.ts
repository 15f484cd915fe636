import type { Wiring } from "../../wiring/index.js";
import type { MemberRef } from "../../wiring/instance.js";
import { isProviderOrCached } from "../../wiring/steps.js";
import { adviseOtherMember } from "../advice/lookups.js";
import { locate, type Finding, labelOf } from "../finding.js";
import { getsWrongType } from "./type-mismatches.js";

/** Cycles that construction is certain to close, and promises that are certain to wait for each other. */
export function* cycles(wiring: Wiring): Iterable<Finding> {
  const { steps } = wiring;
  const starts: MemberRef[] = [];
  for (const holder of wiring.instances) {
    for (const member of holder.classInfo.members.values())
      if (isProviderOrCached(member) && !holder.values.always.has(member.name))
        starts.push(steps.at({ holder, member }));
  }
  const isClosed = (cycle: readonly MemberRef[]): boolean => {
    const kept = cycle.filter(({ member }) => isProviderOrCached(member));
    // Methods that call only each other are ordinary recursion.
    return kept.length > 0 && !kept.some(({ holder, member }) => wiring.mayBeAssigned(holder, member.name));
  };

  const built = cyclesFrom(starts, (step) => steps.workOf(step).runs, isClosed);
  for (const cycle of built) {
    const remedy =
      adviseAgainstNameClash(wiring, cycle) ??
      'Inject one of these dependencies into a field, as in "declare name: Type", and read it only after construction.';
    yield finding(wiring, cycle, "Construction runs in a cycle", remedy);
  }

  const reported = new Set(built.flat());
  const getters = starts.filter(({ member }) => member.kind === "cached");
  const isNew = (cycle: readonly MemberRef[]): boolean =>
    isClosed(cycle) && !cycle.some((step) => reported.has(step));
  for (const cycle of cyclesFrom(getters, (step) => steps.waitsOf(step), isNew)) {
    const remedy = "Move the work that needs both into a getter of its own, which waits for them.";
    yield finding(wiring, cycle, "These promises wait for each other, and never settle", remedy);
  }
}

/**
 * A cycle is often an accident of names: a class's parameter `users` gets the module's `users`, which is that
 * class itself, or is of another type. An open field would only hide that mistake.
 */
function adviseAgainstNameClash(wiring: Wiring, cycle: readonly MemberRef[]): string | undefined {
  for (const [index, { holder, member: provider }] of cycle.entries()) {
    const next = cycle[(index + 1) % cycle.length]!;
    const instance = holder.children.get(provider.name);
    for (const member of instance ? wiring.injectedMembersOf(instance) : []) {
      const target = wiring.resolver.follow(instance!, member);
      if (target?.holder !== next.holder || target.member !== next.member) continue;
      const dependency = {
        instance: instance!,
        member,
        resolution: wiring.resolver.resolve(instance!, member),
      };
      const problem = getsWrongType(wiring, dependency)
        ? "is of another type"
        : cycle.length === 1
          ? "is the object that is being built"
          : undefined;
      if (problem)
        return `By its name, ${labelOf(instance!, member)} gets ${labelOf(next.holder, next.member)}, which ${problem}. ${adviseOtherMember(wiring, dependency)}`;
    }
  }
  return undefined;
}

/** Open fields whose dotted paths lead back to themselves. */
export function* lookupCycles(wiring: Wiring): Iterable<Finding> {
  const { steps, resolver } = wiring;
  const starts = wiring.dependencies
    .filter(({ resolution: { candidates } }) => candidates[0]?.kind === "owner" && candidates[0].via)
    .map(({ instance, member }) => steps.at({ holder: instance, member }));
  const next = ({ holder, member }: MemberRef): MemberRef[] => {
    if (member.kind !== "injected" || member.isAssigned || wiring.mayBeGiven(holder, member.name)) return [];
    const { candidates, isCertain } = resolver.resolve(holder, member);
    const [only] = isCertain && candidates.length === 1 ? candidates : [];
    return only?.kind === "owner" ? [...(only.via ?? []), only].map((ref) => steps.at(ref)) : [];
  };
  for (const cycle of cyclesFrom(starts, next))
    yield finding(
      wiring,
      cycle,
      "A Lookup path leads back to itself",
      "Point one of these at the member that has the value.",
    );
}

interface Frame {
  readonly step: MemberRef | undefined;
  readonly unvisited: MemberRef[];
  /** The deepest frame, up to this one, that was entered by an edge of a reported cycle. */
  lastReported: number;
}

/**
 * Finds cycles that share no edge. One wrong edge may close thousands of cycles, and to list them all would take
 * quadratic space. The search keeps its own stack, because a chain may be thousands deep.
 */
function cyclesFrom(
  starts: readonly MemberRef[],
  next: (step: MemberRef) => readonly MemberRef[],
  isWanted: (cycle: readonly MemberRef[]) => boolean = () => true,
): MemberRef[][] {
  const found: MemberRef[][] = [];
  const depths = new Map<MemberRef, number | "done">();
  const stack: Frame[] = [{ step: undefined, unvisited: starts.toReversed(), lastReported: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top.unvisited.pop();
    const depth = step && depths.get(step);
    if (!step) {
      depths.set(stack.pop()!.step!, "done");
    } else if (depth === undefined) {
      depths.set(step, stack.length);
      stack.push({ step, unvisited: next(step).toReversed(), lastReported: top.lastReported });
    } else if (depth !== "done" && top.lastReported <= depth) {
      const cycle = stack.slice(depth).map((frame) => frame.step!);
      if (!isWanted(cycle)) continue;
      found.push(cycle);
      for (let index = depth + 1; index < stack.length; index++) stack[index]!.lastReported = index;
    }
  }
  return found;
}

function finding(wiring: Wiring, cycle: readonly MemberRef[], problem: string, remedy: string): Finding {
  const start = Math.max(
    0,
    cycle.findIndex(({ member }) => isProviderOrCached(member)),
  );
  const { holder, member } = cycle[start]!;
  const labels = [...cycle.slice(start), ...cycle.slice(0, start + 1)].map((step) =>
    labelOf(step.holder, step.member),
  );
  return {
    severity: "error",
    code: "CYCLE",
    message: `${problem}: ${labels.join(" -> ")}.`,
    ...locate(wiring, holder, member),
    notes: [],
    remedy,
  };
}
