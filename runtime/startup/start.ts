import { checkInstance, checkWired } from "../arguments.js";
import { claimOn } from "../disposal/claim.js";
import { dispose } from "../disposal/dispose.js";
import { fault } from "../fault.js";
import { ABSENT, type Holder } from "../realm.js";
import { INDIRECT, mayAskInline, ownerOf, stateOf } from "../wiring/identity.js";
import {
  type Field,
  keepsWhatItBuilds,
  nameOf,
  prototypeBuiltBy,
  type Wiring,
  wiringOf,
} from "../wiring/model.js";
import { isObject } from "../wiring/reflect.js";
import { noteOf, writeNote } from "../wiring/slots.js";
import { setNote } from "../wiring/state.js";
import { settle } from "./awaited.js";

/** A note on a module: its start, while that is under way or once it has failed. */
const STARTING = /* @__PURE__ */ Symbol.for("reactor-di.starting");

/**
 * Runs the awaited getters of a module and of its nested modules side by side, and gives the module.
 * If one fails, it waits for the rest, disposes of the module, and rejects with that failure.
 */
export async function start<M extends object>(module: M): Promise<M> {
  const root = checkWired("start", checkInstance("start", module));
  if (!noteOf(root, STARTING)) writeNote(root, STARTING, run(root));
  await noteOf(root, STARTING)!.value;
  // A later call may have new fakes to wait for.
  setNote(stateOf(root), STARTING);
  return module;
}

async function run(root: Holder): Promise<void> {
  const failures: unknown[] = [];
  const modules = new Set<Holder>();
  const visit = async (module: Holder, classes: readonly Wiring[]): Promise<void> => {
    const wiring = wiringOf(module);
    if (!wiring || modules.has(module)) return;
    modules.add(module);
    const line = [...classes, wiring];
    const prepare = async (field: Field): Promise<void> => {
      if (field.awaited)
        return settle(module, field).catch((error: unknown) => keepFailure(module, field, error));
      const nested = leadsToAwaited(field, line) && module[field.name];
      if (isObject(nested)) await visit(nested, line);
    };
    await Promise.all(
      [...wiring.named.values()].map((field) => prepare(field).catch((error) => failures.push(error))),
    );
  };
  await visit(root, []);
  if (failures.length > 0) {
    // The failure to start is the one to tell: a finalizer may fail merely because of it.
    await dispose(root).catch(() => {});
    throw failures[0];
  }
  const name = nameOf(root);
  if (claimOn(root)) throw fault("DISPOSED", name, (say) => say.disposedWhileStarting(name));
  modules.forEach(allowInline);
}

/** Whether a provider keeps a module that has awaited getters, at any depth. `line` ends a module that provides itself. */
function leadsToAwaited(field: Field, line: readonly Wiring[]): boolean {
  const wiring = keepsWhatItBuilds(field) ? wiringOf(prototypeBuiltBy(field)) : undefined;
  if (!wiring || line.includes(wiring)) return false;
  return [...wiring.named.values()].some(
    (inner) => inner.awaited ?? leadsToAwaited(inner, [...line, wiring]),
  );
}

/** A failed getter would run again for each other one that reads it later. */
function keepFailure(module: Holder, { slot }: Field, error: unknown): Promise<never> {
  const value = Promise.reject(error as Error);
  setNote(stateOf(module), slot, { slot, value, assigned: true, replaced: ABSENT });
  return value;
}

function allowInline(module: Holder): void {
  const owner = ownerOf(module);
  if (!owner || mayAskInline(owner)) setNote(stateOf(module), INDIRECT);
}
