import { definitionOf, nameOf } from "../engine/definition.js";
import { type Field, isDependency } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { ABSENT, type Instance, isReference } from "../engine/objects.js";
import { keptOrComputed } from "../engine/read.js";
import { extrasOf, type State } from "../engine/state.js";
import { ReactorDiError } from "../error.js";
import { isPerThread, sharedFields } from "./fields.js";
import { readShared } from "./first-read.js";
import type { InstallGuard, Session, SharedProvider, Sharing } from "./session.js";
import { isReady } from "./store/locks.js";
import { isTransient, moveAssignedIntoState, peek } from "./values.js";

export const installGuard: InstallGuard = (session, instance, firstLock, assigned) => {
  new SharingGuard(session, instance).install(firstLock, assigned);
};

/** Handles the assignments and first reads of a shared module or component. Cached reads do not reach it. */
class SharingGuard implements Sharing {
  readonly session: Session;
  readonly providers = new Map<Field, SharedProvider>();
  readonly #instance: Instance;
  /** The members that this thread may assign. */
  readonly #assignable = new Set<Field>();

  constructor(session: Session, instance: Instance) {
    this.session = session;
    this.#instance = instance;
  }

  install(firstLock: number, assigned: readonly Field[]): void {
    const { session } = this;
    const instance = this.#instance;
    const definition = definitionOf(instance)!;
    sharedFields(definition).forEach((field, index) => {
      const provider = { session, instance, field, lock: firstLock + index };
      this.providers.set(field, provider);
      session.providers.set(provider.lock, provider);
    });
    const extras = extrasOf(stateOf(instance));
    extras.guard = extras.sharing = this;
    moveAssignedIntoState(instance);
    for (const field of definition.fields) {
      const isRootInput = isDependency(field) && session.isRoot(instance);
      if (isPerThread(definition, field) || (isRootInput && !assigned.includes(field)))
        this.#assignable.add(field);
      if (isDependency(field)) {
        if (isRootInput || field.flags.local) session.unobservedMembers.push({ instance, field });
      } else if (!isTransient(field)) {
        const held = peek(instance, field);
        if (held !== ABSENT) this.#notePerThread(field, held);
      }
    }
  }

  resolve(state: State, field: Field): unknown {
    const provider = this.providers.get(field);
    const value =
      provider && !(field.index in state.values) ? readShared(provider) : keptOrComputed(state, field);
    if (!isTransient(field)) this.#notePerThread(field, value);
    return value;
  }

  checkAssign({ self }: State, field: Field): void {
    if (!this.#assignable.has(field)) throw readOnly(`${nameOf(self)}.${field.name}`);
    const instance = this.#instance;
    const members = this.session.unobservedMembers;
    if (!members.some((other) => other.instance === instance && other.field === field))
      members.push({ instance, field });
  }

  /** The thread that called `share` finalizes all shared values, so it decodes those that it has not read. */
  gather(): void {
    const { locks, heap, isOrigin } = this.session;
    if (!isOrigin) return;
    for (const { lock, field } of this.providers.values()) {
      const state = locks.inspect(lock);
      if (isReady(state) && heap.entryAt(state).needsDisposal) this.resolve(stateOf(this.#instance), field);
    }
  }

  finalizes(field: Field, value: unknown): boolean {
    const { isOrigin, addresses } = this.session;
    return isOrigin || !(this.providers.has(field) || addresses.has(value as object));
  }

  close(): void {
    if (this.session.isRoot(this.#instance)) this.session.close();
  }

  /** A shared value may be noted too. That does no harm, because the encoder looks for an address first. */
  #notePerThread(field: Field, value: unknown): void {
    const { perThreadValues } = this.session;
    // The first member stays on record. A later one only passes the value on.
    if (isReference(value) && !perThreadValues.has(value))
      perThreadValues.set(value, { instance: this.#instance, field });
  }
}

export function readOnly(label: string): ReactorDiError {
  return new ReactorDiError(
    "READ_ONLY",
    `${label} is shared between threads, so it cannot be replaced in one. Assign it before share(), or declare it as Local<T>.`,
  );
}
