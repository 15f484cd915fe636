import { setImmediate } from "node:timers";
import { ReactorDiError } from "../../../runtime/index.js";
import { dependenciesOf, outcomeOf, reachable, type Wrapper } from "./container.js";
import type { Member } from "./declaration.js";
import type { Input } from "./input.js";
import type { Mounted } from "./mounted.js";

/** A member that Nest must have before it can build an input. */
interface Blocker {
  readonly mounted: Mounted;
  readonly member: Member;
  /** The names of Nest's providers between the input and the member. */
  readonly via: readonly string[];
}

// Fake timers that a test installs later must not stop the boot.
const defer = setImmediate;

/**
 * Decides when the mounted modules of one application are built.
 *
 * Nest builds asynchronously, and a module reads its members synchronously, so a module starts once all its
 * inputs have arrived. An input may in turn need a member of that module. When Nest can get no further,
 * the members that it is waiting for are built early, one by one.
 */
export class Boot {
  /** The module that answers for each provider. */
  readonly owners = new Map<Wrapper, Mounted>();
  readonly #unstarted = new Set<Mounted>();
  readonly #watched = new WeakSet<Promise<unknown> | Input>();
  readonly #onEnd: () => void;
  #isScheduled = false;
  #isBuildingEarly = false;

  /** `onEnd` runs when every module is built: once at boot, and again after any that Nest loads lazily. */
  constructor(onEnd: () => void) {
    this.#onEnd = onEnd;
  }

  add(mounted: Mounted): void {
    for (const wrapper of mounted.members.keys()) this.owners.set(wrapper, mounted);
    this.#unstarted.add(mounted);
    this.wake();
  }

  /** Looks again once Nest has done all that it can do without waiting. */
  wake(): void {
    if (this.#isScheduled || this.#unstarted.size === 0) return;
    this.#isScheduled = true;
    defer(() => {
      this.#isScheduled = false;
      this.#advance().catch((error: unknown) => this.#fail(error));
    });
  }

  async #advance(): Promise<void> {
    if (this.#isBuildingEarly) return;
    const modules = [...this.#unstarted];
    for (const mounted of modules) {
      const { missingInputs } = mounted;
      for (const input of missingInputs) this.#watchInput(mounted, input);
      if (mounted.state === "waiting" && missingInputs.length === 0) this.#start(mounted);
    }
    if (modules.length === 0 || modules.some(({ state }) => state !== "waiting")) return;

    const blockers = new Map<Input, Blocker[]>();
    for (const input of modules.flatMap(({ missingInputs }) => missingInputs)) {
      const found = this.#blockersOf(input);
      // Nest is still at work on this one.
      if (found.length === 0) return;
      blockers.set(input, found);
    }
    this.#isBuildingEarly = true;
    await buildEarly(modules, blockers).finally(() => (this.#isBuildingEarly = false));
    this.wake();
  }

  #start(mounted: Mounted): void {
    const onBuilt = (): void => {
      this.#unstarted.delete(mounted);
      if (this.#unstarted.size === 0) this.#onEnd();
      this.wake();
    };
    mounted.start(onBuilt).catch((error: unknown) => {
      this.#unstarted.add(mounted);
      this.#fail(error);
    });
  }

  #fail(error: unknown): void {
    for (const mounted of this.#unstarted) void mounted.fail(error);
    this.#unstarted.clear();
  }

  #watchInput(mounted: Mounted, input: Input): void {
    if (this.#watched.has(input)) return;
    this.#watched.add(input);
    void Promise.resolve(outcomeOf(input.wrapper)).then((error) => {
      if (error) return this.#fail(error);
      if (!input.wrapper.isDependencyTreeStatic()) return this.#fail(requestScoped(mounted, input));
      if (!input.hasArrived) input.receive(input.wrapper.instance);
      this.wake();
    });
  }

  /** Also wakes up when Nest finishes a provider on the way, since it may then find further dependencies. */
  #blockersOf(input: Input): Blocker[] {
    const dependents = reachable([input.wrapper], dependenciesOf);
    return [...dependents.keys()].flatMap((wrapper) => {
      const outcome = outcomeOf(wrapper);
      if (outcome && !this.#watched.has(outcome)) {
        this.#watched.add(outcome);
        void outcome.then(() => this.wake());
      }
      const mounted = this.owners.get(wrapper);
      const member = mounted?.members.get(wrapper);
      if (!member || !mounted?.isAwaitedByNest(member)) return [];
      const via: string[] = [];
      for (let step = dependents.get(wrapper); step && step !== input.wrapper; step = dependents.get(step))
        via.unshift(String(step.name));
      return [{ mounted, member, via }];
    });
  }
}

/** Builds the members that hold up a group of modules that wait only for each other. Any other module can go on waiting. */
async function buildEarly(modules: readonly Mounted[], blockers: Map<Input, Blocker[]>): Promise<void> {
  const blockersOf = ({ inputs }: Mounted): Blocker[] => inputs.flatMap((input) => blockers.get(input) ?? []);
  const awaitedBy = new Map(
    modules.map((each) => [each, new Set(blockersOf(each).map(({ mounted }) => mounted))]),
  );
  const group = modules
    .map((each) => [...reachable([each], (mounted) => awaitedBy.get(mounted) ?? []).keys()])
    .reduce((smallest, other) => (other.length < smallest.length ? other : smallest));

  const needs = new Map<Member, Input | undefined>();
  for (const { mounted, member } of group.flatMap(blockersOf)) {
    if (!needs.has(member)) needs.set(member, await mounted.answerEarly(member));
  }
  if ([...needs.values()].every(Boolean)) throw cycle(needs as Map<Member, Input>, blockers);
}

function cycle(needs: Map<Member, Input>, blockers: Map<Input, Blocker[]>): ReactorDiError {
  const steps = new Map<Member, string[]>();
  let [member] = [...needs.keys()] as [Member];
  while (!steps.has(member)) {
    const input = needs.get(member)!;
    const [blocker] = blockers.get(input) as [Blocker];
    steps.set(member, [member.label, input.label, ...blocker.via]);
    ({ member } = blocker);
  }
  const path = [...steps.values()].slice([...steps.keys()].indexOf(member)).flat();
  return new ReactorDiError(
    "CYCLE",
    `These need each other in order to be built: ${[...path, member.label].join(" -> ")}. Make one step in a component a declare field, and read it after construction.`,
  );
}

function requestScoped({ declaration }: Mounted, { label }: Input): ReactorDiError {
  return new ReactorDiError(
    "INVALID_ARGUMENT",
    `${label} is request-scoped in Nest, or depends on a provider that is, and ${declaration.Module.name} is built once. Leave what uses it in Nest, or declare it on the module that mount() is given as request.scope.`,
  );
}
