import { strategyOf } from "../../../babel-plugin/src/emit/plan.js";
import { decoratorOf, markerOf } from "../../../babel-plugin/src/model.js";
import type { Shape } from "../../wiring/classes.js";
import type { Wiring } from "../../wiring/index.js";
import type { Held, Instance } from "../../wiring/instance.js";
import { lifetimeOf } from "../../wiring/members.js";
import { isKept } from "../../wiring/steps.js";
import { Crossing, holdsState, type Obstacle, secretOf } from "../crossing.js";
import { at, type Finding, labelOf } from "../finding.js";

/** State that cannot cross threads, in a module that is passed to `share` or `attach`. */
export function* unshareableState(wiring: Wiring): Iterable<Finding> {
  const shared = new Set([...wiring.uses.shared].flatMap((shape) => wiring.classes.familyOf(shape)));
  for (const root of wiring.instances) {
    if (!shared.has(root.shape) || strategyIn(root.shape.lineage) !== "thread_safe") continue;
    const holders = holdersUnder(root);
    const members = holders.flatMap((holder) =>
      [...holder.shape.slots.values()].map((slot) => ({ holder, slot })),
    );
    const crossing = new Crossing(
      wiring,
      new Set(holders.map(({ shape }) => shape)),
      members.filter((held) => isKeptPerThread(held, root)),
      members.filter(({ slot }) => slot.kind === "cached"),
    );
    for (const held of members) {
      const obstacle = obstacleIn(wiring, crossing, held);
      if (obstacle) yield finding(wiring, held, obstacle);
    }
  }
}

/** That of the nearest module. A component's `@cached` getters are shared as well. */
function strategyIn(lineage: Shape["lineage"]): string | undefined {
  const module = lineage.find(({ model }) => decoratorOf(model, "module"));
  return module ? strategyOf(module.model) : "thread_safe";
}

function isShared({ holder, slot }: Held): boolean {
  if (!isKept(slot)) return false;
  if (markerOf(slot.annotation, "Local") || markerOf(slot.annotation, "Transient")) return false;
  return strategyIn([slot.declarer, ...holder.shape.lineage]) === "thread_safe";
}

function isKeptPerThread(held: Held, root: Instance): boolean {
  const { holder, slot } = held;
  if (slot.kind === "injected") return holder === root || !!markerOf(slot.annotation, "Local");
  return isKept(slot) && !isShared(held) && lifetimeOf(slot) !== "transient";
}

/** A module, and all that its shared providers build. */
function holdersUnder(root: Instance): Instance[] {
  const holders = [root];
  for (const holder of holders) {
    for (const [name, child] of holder.children) {
      if (isShared({ holder, slot: holder.shape.slots.get(name)! })) holders.push(child);
    }
  }
  return holders;
}

function obstacleIn(wiring: Wiring, crossing: Crossing, held: Held): Obstacle | undefined {
  const { holder, slot } = held;
  const secret = secretOf(slot);
  if (secret) return secret;
  if (slot.kind === "list" || (!holdsState(slot) && !isShared(held))) return undefined;
  if (slot.kind === "provider") {
    const product = wiring.productOf(slot);
    const type = product.kind === "plain" ? product.type() : undefined;
    return type && crossing.ofProduct(type);
  }
  const type = wiring.typeOf(holder, slot);
  const settled = type && slot.kind === "cached" ? wiring.types.checker.getAwaitedType(type) : type;
  return settled && crossing.of(settled);
}

function finding(wiring: Wiring, { holder, slot }: Held, { trail, what, isCertain }: Obstacle): Finding {
  const { origin, owners, shape } = holder;
  const remedy =
    slot.kind !== "value" && !secretOf(slot)
      ? `Declare ${labelOf(holder, slot)} as Local<…>, which gives each thread its own.`
      : origin.kind === "provider"
        ? `Declare ${owners[0]!.shape.name}.${origin.slot.list ?? origin.slot.name} as Local<${origin.slot.list ? "…" : shape.name}>, or keep only data in ${shape.name}.`
        : `Move it to a @cached getter whose type is Local<…>, which gives each thread its own.`;
  return {
    severity: isCertain ? "error" : "warning",
    code: "UNSHAREABLE",
    message: `${labelOf(holder, slot)}${trail} ${isCertain ? "is" : "may be"} ${what}, which cannot cross threads.`,
    ...at(wiring, holder, slot),
    notes: [],
    remedy,
  };
}
