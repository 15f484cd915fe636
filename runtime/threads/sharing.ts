import { ReactorDiError } from "../error.js";
import type { SharedGuard } from "../disposal/claim.js";
import { ABSENT, type Holder } from "../realm.js";
import { type Field, isInjected, nameOf, type Slot, type Wiring } from "../wiring/model.js";
import { provide } from "../wiring/read.js";
import { GUARD, noteOf, peek, writeNote } from "../wiring/slots.js";
import { isReference } from "./data/rows.js";
import { isPerThread, sharedFields } from "./fields.js";
import { obtain } from "./obtain.js";
import type { Cell, Session } from "./session.js";
import { isReady } from "./store/locks.js";

/** A note that outlasts the guard's own, which `dispose` replaces. */
const SHARING = /* @__PURE__ */ Symbol.for("reactor-di.sharing");

export function sharingOf(holder: Holder): Sharing | undefined {
  return noteOf(holder, SHARING)?.value as Sharing | undefined;
}

/**
 * Stands before a module or component that has crossed. It sees only first reads: after that the
 * value is in its slot.
 */
export class Sharing implements SharedGuard {
  readonly session: Session;
  readonly cells = new Map<Slot, Cell>();
  private readonly holder: Holder;
  private readonly wiring: Wiring;
  /** The members that this thread may assign. */
  private readonly assignable = new Set<Slot>();

  constructor(session: Session, holder: Holder, wiring: Wiring, firstLock: number) {
    this.session = session;
    this.holder = holder;
    this.wiring = wiring;
    sharedFields(wiring).forEach((field, index) => {
      const cell = { session, holder, field, lock: firstLock + index };
      this.cells.set(field.slot, cell);
      session.cells.set(cell.lock, cell);
    });
  }

  /** Takes over. `crossed` are the open fields whose assigned values every thread has. */
  install(crossed: readonly Field[]): void {
    const { session, holder, wiring } = this;
    writeNote(holder, SHARING, this);
    writeNote(holder, GUARD, this);
    for (const field of wiring.fields.values()) {
      const isRootInput = isInjected(field) && session.isRoot(holder);
      if (isPerThread(wiring, field) || (isRootInput && !crossed.includes(field)))
        this.assignable.add(field.slot);
      if (isInjected(field)) {
        if (isRootInput || field.local) session.unwatched.push({ holder, field });
      } else if (!field.transient) {
        const held = peek(holder, field.slot);
        if (held !== ABSENT) this.noteSource(field, held);
      }
    }
  }

  read(self: Holder, field: Field): unknown {
    const cell = this.cells.get(field.slot);
    const value = cell && peek(self, field.slot) === ABSENT ? obtain(cell) : provide(self, field);
    if (!field.transient) this.noteSource(field, value);
    return value;
  }

  checkAssign(self: Holder, field: Field): void {
    if (!this.assignable.has(field.slot)) throw readOnly(`${nameOf(self)}.${field.name}`);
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
      if (isReady(state) && heap.entryAt(state).needsDisposal) this.read(this.holder, field);
    }
  }

  /** For `dispose`: a shared value is finalized once, by the thread that shared its module. */
  finalizes(field: Field, value: unknown): boolean {
    const { isOrigin, addresses } = this.session;
    return isOrigin || !(this.cells.has(field.slot) || addresses.has(value as object));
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
