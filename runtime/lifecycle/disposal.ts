import { definitionOf, memberName, nameOf } from "../engine/definition.js";
import { type Details, type Field, isDependency, isSingleton } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { ABSENT, type Instance, isReference } from "../engine/objects.js";
import { keptOrComputed } from "../engine/read.js";
import { extrasOf, type Guard, type State } from "../engine/state.js";
import { fault } from "../fault.js";
import { outcomeOf } from "../fields/promises.js";
import { builtBy } from "../graph/contents.js";
import { Graph, type Node } from "../graph/graph.js";
import { dependenciesFirst } from "../graph/order.js";
import { type Disposer, disposerOf } from "./disposer.js";
import { release, releaseAll } from "./keepers.js";
import { type DisposeOptions, report } from "./options.js";
import { getterOwns } from "./ownership.js";

/** The guard of a module that threads share. Each of its values is finalized in one of them. */
export interface SharedGuard extends Guard {
  /** Fetches what other threads built and this one must finalize. */
  gather(): void;
  finalizes(field: Field, value: unknown): boolean;
  /** Called after the last finalizer. */
  close(): void;
}

declare module "../engine/state.js" {
  interface Extras {
    sharing?: SharedGuard;
    /** The disposals that `restore()` has begun in this module and that have not ended well. */
    restores?: Set<Disposal>;
    /** The result of a module's own dispose method, once that has been called. */
    ownDisposal?: [result: unknown];
  }
}

/** The value of one provider or `@cached` getter, on its way to being finalized. */
interface Step {
  state: State;
  field: Field;
  value: unknown;
  /** The `dispose` option of its getter, or of another getter that returned the same object. */
  option: Details["dispose"];
  disposer: Disposer | undefined;
  /** Whether the value is a promise that has not ended. */
  pending: boolean;
}

const hasWork = (step: Step): boolean => step.pending || !!(step.option ?? step.disposer);
const nameOfStep = ({ state, field }: Step): string => memberName(state.self, field.name);

/** One run of finalizers. It guards the objects that it covers: it hears what finalizers build, and then refuses reads. */
export class Disposal implements Guard {
  /** Settles after the last finalizer. It is not set before the first wait. */
  ended: Promise<void> | undefined;
  isOver = false;
  readonly #root: State;
  readonly #options: DisposeOptions;
  /** Once sorted, each comes after its dependencies, so they are taken from the end. */
  #steps: Step[] = [];
  #isSorted = true;
  #current: Step | undefined;
  #endWait: (() => void) | undefined;
  /** Also holds the steps that have run, so that no object is finalized twice. */
  readonly #stepsByValue = new Map<unknown, Step>();
  readonly #covered: State[] = [];
  /** Disposals that began earlier, and may use what this one closes. */
  readonly #earlier: [Disposal, reportsFailures: boolean][] = [];
  readonly #failures: unknown[] = [];

  constructor(root: State, options: DisposeOptions = {}) {
    this.#root = root;
    this.#options = options;
  }

  /** Takes on all that an object builds, at any depth. */
  cover(state: State): void {
    const extras = extrasOf(state);
    for (const restore of extras.restores ?? []) this.waitFor(restore, true);
    extras.sharing?.gather();
    extras.guard = extras.disposal = this;
    this.#covered.push(state);
    for (const field of state.definition.fields) if (isSingleton(field)) this.add(state, field);
  }

  waitFor(earlier: Disposal, reportsFailures = false): void {
    if (reportsFailures || !earlier.isOver) this.#earlier.push([earlier, reportsFailures]);
  }

  /** Takes on what one field has built. */
  add(state: State, field: Field): void {
    const value = builtBy(state, field);
    if (value === ABSENT || field.details.dispose === false) return;
    const step: Step = { state, field, value, option: undefined, disposer: undefined, pending: false };
    const position = this.#steps.push(step);
    if (field.kind === "getter" && outcomeOf(value)) void this.#awaitValue(step);
    else this.#examine(step, value);
    if (hasWork(step) || this.#steps.length > position) this.#isSorted = false;
    else this.#steps.pop();
  }

  async #awaitValue(step: Step): Promise<void> {
    step.pending = true;
    try {
      // A getter that fails has nothing to finalize, and its readers get the error.
      await (step.value as Promise<unknown>).then(
        (result) => this.#examine(step, result),
        () => {},
      );
    } catch (failure) {
      this.#failures.push(failure);
    }
    step.pending = false;
    this.resume();
  }

  /** Ends the wait for a promise. After an abort it may never end, so the values that have arrived go first. */
  resume(): void {
    if (this.#root.extras?.wasAborted) this.#isSorted = false;
    this.#endWait?.();
  }

  /** Finds a value's finalizer, and covers what a module or component has built in turn. */
  #examine(step: Step, value: unknown): void {
    const { state, field } = step;
    step.value = value;
    step.option = field.details.dispose;
    if (!isReference(value)) return;
    const disposer = disposerOf(value);
    const builds = definitionOf(value)?.builds;
    if (!disposer && !builds && !step.option) return;
    const isOwner = field.kind !== "getter" || getterOwns(state, field, value);
    if (isOwner) step.disposer = disposer;
    const first = this.#stepsByValue.get(value);
    if (first) {
      // An object is finalized at the turn of the field that made it, which comes after all its dependents.
      if (isOwner) Object.assign(first, { state, field, disposer });
      first.option ??= step.option;
      step.option = step.disposer = undefined;
    } else if (hasWork(step) || isOwner) this.#stepsByValue.set(value, step);
    if (!isOwner || !builds) return;
    const inner = stateOf(value);
    const other = inner.extras?.disposal;
    if (!other) this.cover(inner);
    else if (other !== this) this.waitFor(other);
  }

  /** Puts the steps in order, if there is a choice. */
  sort(): void {
    if (this.#isSorted) return;
    this.#isSorted = true;
    if (this.#steps.filter(hasWork).length < 2) return;
    const graph = new Graph(this.#root);
    const stepsByNode = new Map<Node, Step[]>();
    // A promise that may never end goes as late as its dependencies allow.
    for (const step of [
      ...this.#steps.filter(({ pending }) => pending),
      ...this.#steps.filter(({ pending }) => !pending),
    ]) {
      const node = graph.ofField(step.state, step.field);
      stepsByNode.set(node, [...(stepsByNode.get(node) ?? []), step]);
      if (this.#stepsByValue.get(step.value) === step) graph.finalizedBy.set(step.value, node);
    }
    const sorted: Step[] = [];
    for (const node of dependenciesFirst(graph, [...stepsByNode.keys()])) {
      sorted.push(...(stepsByNode.get(node) ?? []));
      stepsByNode.delete(node);
      // The last one's place is known, which spares a search of all that it uses.
      if (stepsByNode.size <= 1) break;
    }
    this.#steps = sorted.concat(...stepsByNode.values());
  }

  /** Runs the finalizers one at a time. Synchronous ones follow each other with no wait. */
  async run(): Promise<void> {
    for (;;) {
      for (; this.#earlier.length > 0; this.#earlier.shift()) {
        const [earlier, reportsFailures] = this.#earlier[0]!;
        await earlier.ended?.catch(
          ({ errors }: AggregateError) => reportsFailures && this.#failures.push(...errors),
        );
      }
      this.sort();
      if (this.#steps[this.#steps.length - 1]?.pending) {
        this.#current = undefined;
        await new Promise<void>((resolve) => (this.#endWait = resolve));
        continue;
      }
      const step = (this.#current = this.#steps.pop());
      if (!step) break;
      try {
        const result = this.#finalize(step);
        if (result !== undefined) await result;
      } catch (failure) {
        this.#failures.push(failure);
      }
    }
    this.#close();
    if (this.#failures.length > 0) throw failureOf(this.#root, this.#failures);
  }

  /** The names of the members that have not been finalized, the one under way first. */
  pending(): string[] {
    const steps = [...(this.#current ? [this.#current] : []), ...[...this.#steps].reverse()];
    return [
      ...this.#earlier.flatMap(([earlier]) => earlier.pending()),
      ...steps.filter(hasWork).map(nameOfStep),
    ];
  }

  #finalize(step: Step): unknown {
    const { state, field, value, option, disposer } = step;
    if (this.#stepsByValue.get(value) === step) release(state, value);
    if (!(option ?? disposer) || state.extras?.sharing?.finalizes(field, value) === false) return undefined;
    const finalize = (): unknown => (option ? option(value) : callDisposer(value as Instance, disposer!));
    return report(this.#options, "dispose", () => nameOfStep(step), finalize);
  }

  /** Lets go of what was built, so that later reads come to the guard. */
  #close(): void {
    this.isOver = true;
    this.#stepsByValue.clear();
    for (const state of this.#covered.splice(0)) {
      releaseAll(state);
      const values = state.values.splice(0);
      for (const field of state.fields) {
        if (field.index in values && !this.#refuses(state, field))
          state.values[field.index] = values[field.index];
      }
      state.extras!.sharing?.close();
    }
  }

  resolve(state: State, field: Field): unknown {
    this.#checkOpen(state, field, "read");
    const isNew = !(field.index in state.values);
    const { sharing } = state.extras!;
    const value = sharing ? sharing.resolve(state, field) : keptOrComputed(state, field);
    if (isNew && field.keeps && !this.isOver) this.add(state, field);
    return value;
  }

  checkAssign(state: State, field: Field): void {
    this.#checkOpen(state, field, "replaced");
    state.extras!.sharing?.checkAssign(state, field);
  }

  /** A component may outlive its module as mere data, so its harmless `@cached` getters go on working. */
  #refuses(state: State, field: Field): boolean {
    if (isDependency(field) || state.extras!.assigned?.has(field)) return false;
    return !!(field.declarer!.options.strategy || state === this.#root || field.details.dispose);
  }

  #checkOpen(state: State, field: Field, verb: string): void {
    if (!this.isOver || !this.#refuses(state, field)) return;
    const label = memberName(state.self, field.name);
    throw fault("DISPOSED", label, (say) => say.disposed(label, verb));
  }
}

/** A module may be ended by its owner and by `await using`, but its own method runs once. */
export function callDisposer(value: Instance, disposer: Disposer): unknown {
  if (!definitionOf(value)?.strategy) return disposer.call(value);
  const extras = extrasOf(stateOf(value));
  if (extras.ownDisposal) return undefined;
  const result = (extras.ownDisposal = [undefined] as [unknown]);
  return (result[0] = disposer.call(value));
}

export function failureOf({ self }: State, errors: readonly unknown[]): Error {
  const message = `${errors.length} of the finalizers of ${nameOf(self)} failed.`;
  // Older Hermes has no `AggregateError`.
  if (typeof AggregateError === "function") return new AggregateError(errors, message);
  return Object.assign(new Error(message), { errors });
}
