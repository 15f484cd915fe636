import { type Definition, nameOf } from "../engine/definition.js";
import { type Field, isDependency } from "../engine/field.js";
import { findState, stateOf } from "../engine/instances.js";
import { ABSENT, type Instance } from "../engine/objects.js";
import { keptOrComputed } from "../engine/read.js";
import { extrasOf, type State } from "../engine/state.js";
import type { SharedGuard } from "../lifecycle/disposal.js";
import { isTransient, moveAssignedIntoState, peek } from "./values.js";
import { ReactorDiError } from "../error.js";
import { isReference } from "./data/rows.js";
import { isPerThread, sharedFields } from "./fields.js";
import { obtain } from "./obtain.js";
import type { Cell, Session } from "./session.js";
import { isReady } from "./store/locks.js";

export function sharingOf(holder: Instance): Sharing | undefined {
  return findState(holder)?.extras?.sharing as Sharing | undefined;
}

/**
 * Stands before a module or component that has crossed. It sees only first reads: after that the
 * value is kept.
 */
export class Sharing implements SharedGuard {
  readonly session: Session;
  readonly cells = new Map<Field, Cell>();
  private readonly holder: Instance;
  private readonly definition: Definition;
  /** The members that this thread may assign. */
  private readonly assignable = new Set<Field>();

  constructor(session: Session, holder: Instance, definition: Definition, firstLock: number) {
    this.session = session;
    this.holder = holder;
    this.definition = definition;
    sharedFields(definition).forEach((field, index) => {
      const cell = { session, holder, field, lock: firstLock + index };
      this.cells.set(field, cell);
      session.cells.set(cell.lock, cell);
    });
  }

  /** Takes over. `crossed` are the open fields whose assigned values every thread has. */
  install(crossed: readonly Field[]): void {
    const { session, holder, definition } = this;
    const extras = extrasOf(stateOf(holder));
    extras.guard = extras.sharing = this;
    moveAssignedIntoState(holder);
    for (const field of definition.fields) {
      const isRootInput = isDependency(field) && session.isRoot(holder);
      if (isPerThread(definition, field) || (isRootInput && !crossed.includes(field)))
        this.assignable.add(field);
      if (isDependency(field)) {
        if (isRootInput || field.flags.local) session.unwatched.push({ holder, field });
      } else if (!isTransient(field)) {
        const held = peek(holder, field);
        if (held !== ABSENT) this.noteSource(field, held);
      }
    }
  }

  resolve(state: State, field: Field): unknown {
    const cell = this.cells.get(field);
    const value = cell && !(field.index in state.values) ? obtain(cell) : keptOrComputed(state, field);
    if (!isTransient(field)) this.noteSource(field, value);
    return value;
  }

  checkAssign({ self }: State, field: Field): void {
    if (!this.assignable.has(field)) throw readOnly(`${nameOf(self)}.${field.name}`);
    const { holder, session } = this;
    const isListed = session.unwatched.some((other) => other.holder === holder && other.field === field);
    if (!isListed) session.unwatched.push({ holder, field });
  }

  /** For `dispose`, in the thread that finalizes shared values: fetches those that only others have read. */
  gather(): void {
    const { locks, heap, isOrigin } = this.session;
    if (!isOrigin) return;
    for (const { lock, field } of this.cells.values()) {
      const state = locks.inspect(lock);
      if (isReady(state) && heap.entryAt(state).needsDisposal) this.resolve(stateOf(this.holder), field);
    }
  }

  /** For `dispose`: a shared value is finalized once, by the thread that shared its module. */
  finalizes(field: Field, value: unknown): boolean {
    const { isOrigin, addresses } = this.session;
    return isOrigin || !(this.cells.has(field) || addresses.has(value as object));
  }

  private noteSource(field: Field, value: unknown): void {
    const { addresses, sources } = this.session;
    // The first source stays: a getter that passes a value on must not become the way to it.
    if (isReference(value) && !addresses.has(value) && !sources.has(value)) {
      sources.set(value, { holder: this.holder, field });
    }
  }
}

export function readOnly(label: string): ReactorDiError {
  return new ReactorDiError(
    "READ_ONLY",
    `${label} is shared between threads, so it cannot be replaced in one. Assign it before share(), or declare it as Local<T>.`,
  );
}
