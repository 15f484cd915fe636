import type * as t from "@babel/types";
import { constructorOf, isField, isMethod } from "../../../babel-plugin/src/syntax.js";
import { remember } from "../../maps.js";
import { eagerReadsOf, type Read } from "../../source/eager.js";
import type { Wiring } from "../../wiring/index.js";
import type { Held, Instance } from "../../wiring/instance.js";
import type { Slot } from "../../wiring/members.js";
import { at, type Finding, labelOf } from "../finding.js";

/** Circles that construction is certain to close. */
export function* circles(wiring: Wiring): Iterable<Finding> {
  const needs = new Needs(wiring);
  const state = new Map<Held, "open" | "done">();
  for (const holder of wiring.instances) {
    for (const slot of holder.shape.slots.values()) {
      const start =
        isKept(slot) && !holder.values.always.has(slot.name) ? needs.step(holder, slot) : undefined;
      if (!start || state.has(start)) continue;
      // A loop, because a chain may be thousands deep.
      const stack = [{ step: start, rest: needs.of(start) }];
      state.set(start, "open");
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        const next = top.rest.shift();
        if (!next) {
          state.set(stack.pop()!.step, "done");
        } else if (!state.has(next)) {
          state.set(next, "open");
          stack.push({ step: next, rest: needs.of(next) });
        } else if (state.get(next) === "open") {
          const steps = stack.map(({ step }) => step);
          yield* circle(wiring, steps.slice(steps.indexOf(next)));
        }
      }
    }
  }
}

const isKept = ({ kind }: Slot): boolean => kind === "provider" || kind === "cached";

function* circle(wiring: Wiring, steps: readonly Held[]): Iterable<Finding> {
  const start = steps.findIndex(({ slot }) => isKept(slot));
  // Methods that only call each other are no matter of wiring.
  if (start < 0) return;
  if (steps.some((step) => isKept(step.slot) && wiring.mayBeAssigned(step.holder, step.slot.name))) return;
  const { holder, slot } = steps[start]!;
  const labels = [...steps.slice(start), ...steps.slice(0, start + 1)].map((step) =>
    labelOf(step.holder, step.slot),
  );
  yield {
    severity: "error",
    code: "CYCLE",
    message: `Construction runs in a circle: ${labels.join(" -> ")}.`,
    ...at(wiring, holder, slot),
    notes: [],
    remedy: "Make one of these dependencies an open field, and read it after construction.",
  };
}

const knownReads = new WeakMap<t.Node, readonly Read[]>();

/** A step builds a provider's class, or runs a getter or a method. */
class Needs {
  readonly #wiring: Wiring;
  readonly #steps = new Map<Instance, Map<Slot, Held>>();

  constructor(wiring: Wiring) {
    this.#wiring = wiring;
  }

  step(holder: Instance, slot: Slot): Held {
    const steps = remember(this.#steps, holder, () => new Map<Slot, Held>());
    return remember(steps, slot, () => ({ holder, slot }));
  }

  /** The steps that must end before one can. */
  of({ holder, slot }: Held): Held[] {
    const self = slot.kind === "provider" ? holder.children.get(slot.name) : holder;
    if (!self) return [];
    const code = slot.kind === "provider" ? constructionOf(self) : bodyOf(slot);
    const parameters = slot.kind === "provider" ? self.shape.parameters : [];
    const reads = code.flatMap((node) => remember(knownReads, node, () => eagerReadsOf(node)));
    return [
      ...parameters.flatMap((parameter) => this.#stepsToRead(self, parameter, [], false)),
      ...reads.flatMap(({ path: [first, ...rest], isCall }) =>
        this.#stepsToRead(self, self.shape.slots.get(first!), rest, isCall),
      ),
    ];
  }

  #stepsToRead(self: Instance, slot: Slot | undefined, rest: readonly string[], isCall: boolean): Held[] {
    if (!slot) return [];
    const { resolver } = this.#wiring;
    const [answer] = slot.kind === "injected" && !slot.isAssigned ? resolver.resolve(self, slot).answers : [];
    // A forwarded field needs its base, whatever the property then is.
    const base =
      answer?.kind === "base" ? resolver.follow(self, self.shape.slots.get(answer.route.base)) : undefined;
    const steps = base && runsOnRead(base.slot) ? [this.step(base.holder, base.slot)] : [];

    const end = resolver.follow(self, slot.kind === "value" ? parameterBehind(self, slot) : slot);
    if (!end) return steps;
    const runs = runsOnRead(end.slot) || (end.slot.kind === "method" && isCall && rest.length === 0);
    if (runs) steps.push(this.step(end.holder, end.slot));
    const built = rest.length > 0 ? end.holder.children.get(end.slot.name) : undefined;
    return built
      ? [...steps, ...this.#stepsToRead(built, built.shape.slots.get(rest[0]!), rest.slice(1), isCall)]
      : steps;
  }
}

const runsOnRead = (slot: Slot): boolean => (isKept(slot) && !slot.isAssigned) || slot.kind === "getter";

/** The parameter that a parameter property holds. */
function parameterBehind({ shape, argumentCount }: Instance, { key }: Slot): Slot | undefined {
  return shape.parameters.slice(argumentCount).find((parameter) => parameter?.key === key);
}

function constructionOf({ shape }: Instance): t.Node[] {
  const busy = shape.lineage.filter(({ model }) => !model.isInert);
  return busy.flatMap(({ model: { node } }) => [
    ...node.body.body.flatMap((member) => (isField(member) && !member.static ? (member.value ?? []) : [])),
    ...[constructorOf(node)?.body ?? []].flat(),
  ]);
}

function bodyOf({ declarer, member }: Slot): t.Node[] {
  const node = declarer.model.node.body.body[member!.index]!;
  return isMethod(node) && node.type !== "TSDeclareMethod" && !node.generator ? [node.body] : [];
}
