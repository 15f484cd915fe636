import { ReactorDiError } from "../error.js";
import { type Holder, singleton } from "../realm.js";
import { nameOf, wiringOf } from "../wiring/model.js";
import { generalize } from "../wiring/read.js";
import { type Guard, noteOf, setGuard, writeNote, writeSlot } from "../wiring/slots.js";
import { checkInstance } from "./arguments.js";
import { ASYNC_DISPOSE, inOrder, Ledger, type Task, tasksFor } from "./finalize.js";
import { settled } from "./graph.js";
import { type Item, takeInventory } from "./inventory.js";

/** A note on a module: its disposal, which has begun. */
const DISPOSAL = Symbol.for("reactor-di.disposal");
/** A note on a module: the failures of finalizers that `restore()` started. */
const DISCARDED = Symbol.for("reactor-di.discarded");

interface Disposal {
  readonly root: Holder;
  /** Resolves when the last finalizer has ended, well or not. */
  done: Promise<unknown> | undefined;
  /** True while a finalizer is on the stack: were it to wait for `done`, it would wait for ever. */
  inFinalizer: boolean;
  /** Disposals of nested modules that began earlier, and that this one has waited for. */
  readonly awaited: Disposal[];
}

const disposed: Guard = {
  read(self, field) {
    throw new ReactorDiError(
      "DISPOSED",
      `${nameOf(self)}.${field.name} was read after its module was disposed of. Finish the work before dispose(), or create a new module.`,
    );
  },
};

/**
 * Finalizes what a module built and cached, each user before what it uses. Rejects with one
 * `AggregateError` if finalizers fail.
 */
export async function dispose(module: object): Promise<void> {
  const root = checkInstance("dispose", module);
  const begun = disposalOf(root);
  if (begun) {
    if (begun.root === root && !begun.inFinalizer) await begun.done;
    return;
  }
  const disposal: Disposal = { root, done: undefined, inFinalizer: false, awaited: [] };
  const running = finalizeAll(disposal);
  disposal.done = running;
  const failures = await running;
  if (failures.length > 0) {
    throw new AggregateError(failures, `${failures.length} of the finalizers of ${nameOf(root)} failed.`);
  }
}

function disposalOf(holder: Holder): Disposal | undefined {
  return noteOf(holder, DISPOSAL)?.value as Disposal | undefined;
}

async function finalizeAll(disposal: Disposal): Promise<unknown[]> {
  const failures: unknown[] = [];
  const ledger = new Ledger();
  let queue: Task[] = [];
  for (;;) {
    // A finalizer may have built more, so take stock before each step.
    const { holders, items } = takeInventory(disposal.root);
    const earlier = claim(holders, disposal);
    if (earlier) {
      failures.push(...(await earlier).flat());
      continue;
    }
    const ours = items.filter(({ holder }) => disposalOf(holder) === disposal);
    const tasks = tasksFor(ours, disposeThis).filter((task) => !ledger.has(task));
    if (tasks.length > queue.length) queue = inOrder(tasks, items);
    const task = queue.shift();
    if (!task) {
      for (const holder of holders) seal(holder, holder === disposal.root);
      return failures;
    }
    if (ledger.has(task)) continue;
    ledger.add(task);
    try {
      await runFinalizer(task, disposal);
    } catch (failure) {
      failures.push(failure);
    }
  }
}

/** Marks holders as being disposed of. Gives the finalizers already under way in them, if any. */
function claim(holders: readonly Holder[], disposal: Disposal): Promise<unknown[][]> | undefined {
  const underWay: Promise<unknown[]>[] = [];
  for (const holder of holders) {
    const other = disposalOf(holder);
    if (!other) {
      writeNote(holder, DISPOSAL, disposal);
      const discarded = noteOf(holder, DISCARDED)?.value as Promise<unknown[]> | undefined;
      if (discarded) underWay.push(discarded);
    } else if (other !== disposal && other.done && !other.inFinalizer && !disposal.awaited.includes(other)) {
      disposal.awaited.push(other);
      underWay.push(other.done.then(() => []));
    }
  }
  return underWay.length > 0 ? Promise.all(underWay) : undefined;
}

function runFinalizer(task: Task, disposal: Disposal): unknown {
  disposal.inFinalizer = true;
  try {
    return task.run();
  } finally {
    disposal.inFinalizer = false;
  }
}

/** Makes the providers of a module throw from now on. */
function seal(holder: Holder, isRoot: boolean): void {
  const wiring = wiringOf(holder);
  if (!wiring || !(isRoot || wiring.builders.some((field) => field.strategy))) return;
  setGuard(holder, disposed);
  for (const field of wiring.builders) {
    if (!writeSlot(holder, field.slot, null)) generalize(field.declarer, field);
  }
}

/** Finalizes values that `module` no longer holds. Its `dispose` waits for that and reports failures. */
export function discard(module: Holder, items: readonly Item[]): void {
  const ledger = new Ledger();
  const before = noteOf(module, DISCARDED)?.value as Promise<unknown[]> | undefined;
  const tasks = inOrder(tasksFor(items, disposeThis), items);
  if (tasks.length === 0) return;
  const finalize = async (): Promise<unknown[]> => {
    const failures = before ? await before : [];
    for (const first of tasks) {
      // A pending promise is waited for, and then its value has a turn.
      for (let task: Task | undefined = first; task && !ledger.has(task);) {
        ledger.add(task);
        try {
          await task.run();
        } catch (failure) {
          failures.push(failure);
        }
        [task] = tasksFor([{ ...task, value: settled(task.value) }], disposeThis);
      }
    }
    return failures;
  };
  writeNote(module, DISCARDED, finalize());
}

const disposeThis = /* @__PURE__ */ singleton("disposeThis", function (this: object): Promise<void> {
  return dispose(this);
});

/** Lets `await using` dispose of a module. */
export function makeDisposable(module: Holder): void {
  const own = module[ASYNC_DISPOSE];
  if (own === disposeThis) return;
  if (typeof own !== "function") {
    // On the prototype, so that later instances cost nothing.
    Object.defineProperty(Object.getPrototypeOf(module), ASYNC_DISPOSE, {
      value: disposeThis,
      configurable: true,
      writable: true,
    });
    return;
  }
  const both = async (): Promise<void> => {
    try {
      await own.call(module);
    } finally {
      await dispose(module);
    }
  };
  Reflect.defineProperty(module, ASYNC_DISPOSE, { value: both, configurable: true, writable: true });
}
