import { nameOf } from "../../engine/definition.js";
import { stateOf } from "../../engine/instances.js";
import { type Instance, isReference } from "../../engine/objects.js";
import { fulfilled, isPromise, outcomeOf, track } from "../../fields/promises.js";
import type { Session, SharedProvider } from "../session.js";
import type { Draft, Written } from "../store/heap.js";
import { peek } from "../values.js";
import { rejectOnCycle } from "../wait.js";
import { decode } from "./decode.js";
import { Encoder } from "./encode.js";
import { tooManyBytes, tooManyLocks, tooManyObjects } from "./limits.js";
import { unshareable } from "./path.js";
import { makeReadOnly } from "./read-only.js";
import { replaceIn } from "./replace.js";

/** Writes a provider's value to the store, and marks its lock as ready. Returns the value for this thread. */
export function publish(
  { session, instance, field, lock }: SharedProvider,
  value: unknown,
  isPromised: boolean,
): unknown {
  const label = `${nameOf(instance)}.${field.name}`;
  const encoder = new Encoder(session, label);
  const { record, firstEntry } = write(session, encoder, label, () => {
    const draft = encoder.encodeProvider(field, value, isPromised);
    // A pending promise belongs to the original object, so a copy cannot replace that object.
    if (encoder.prebuilt.some(({ entry }) => entry === undefined)) checkViewsReplaceable(encoder);
    return draft;
  });
  // If a view cannot be replaced in the original, this thread decodes a copy, as the others do.
  if (encoder.frozenViewPath) session.addresses.discard(encoder.table);
  else adoptOriginals(session, encoder, record);
  const shared = isReference(value) ? decode(session, session.heap.entryAt(firstEntry)) : value;
  session.locks.complete(lock, firstEntry);
  return shared;
}

/** Holds the provider's lock until `promise` settles, and then publishes its value. */
export function publishLater(provider: SharedProvider, promise: Promise<unknown>): Promise<unknown> {
  const { locks } = provider.session;
  locks.defer(provider.lock);
  const published = rejectOnCycle(provider, promise)
    .then((value) => publish(provider, value, true))
    .catch((error: unknown) => {
      locks.release(provider.lock);
      throw error;
    });
  return track(published, stateOf(provider.instance), provider.field);
}

/** Writes the first record: the module, with all that it holds. If that fails, the module is unchanged. */
export function publishRoot(session: Session, root: Instance): void {
  const encoder = new Encoder(session, nameOf(root), root);
  const { record } = write(session, encoder, nameOf(root), () => {
    const draft = encoder.encodeRoot();
    checkViewsReplaceable(encoder);
    return draft;
  });
  session.handle.root = record;
  adoptOriginals(session, encoder, record);
}

function checkViewsReplaceable({ frozenViewPath }: Encoder): void {
  if (!frozenViewPath) return;
  throw unshareable(frozenViewPath, {
    reason: "it is a typed array that has to move to shared memory, and the object that holds it is frozen",
    remedy: "Leave that object unfrozen",
  });
}

/** Encodes a record, and puts it and its locks into the store. After a failure, its objects have no addresses. */
function write(session: Session, encoder: Encoder, label: string, encode: () => Draft): Written {
  const { heap, locks, addresses } = session;
  try {
    const written = heap.write(encode());
    if (!written) throw tooManyBytes(session, label);
    if (!heap.reserveRows(encoder.table.objects.length)) throw tooManyObjects(session, label);
    const firstLock = locks.allocate(encoder.lockCount);
    if (firstLock === undefined) throw tooManyLocks(session, label, encoder.lockCount);
    heap.setFirstLock(written.record, firstLock);
    // No other thread knows these locks yet.
    for (const { lock, entry } of encoder.prebuilt) {
      locks.acquire(firstLock + lock);
      if (entry !== undefined) locks.complete(firstLock + lock, written.firstEntry + entry);
    }
    return written;
  } catch (error) {
    addresses.discard(encoder.table);
    throw error;
  }
}

/** Makes the encoded objects this thread's copy of the record, because other code may already hold them. */
function adoptOriginals(session: Session, encoder: Encoder, record: number): void {
  const { addresses, moved } = session;
  const { table, managed } = encoder;
  addresses.commit(table, record);
  const firstLock = session.heap.firstLockOf(record);
  for (const each of managed) session.installGuard(each.instance, firstLock + each.firstLock, each.assigned);

  for (const [view, row] of encoder.movingViews) {
    addresses.remove(table, row);
    moved.set(view, table.firstId + row);
  }
  const replacements = new Map<unknown, unknown>();
  for (const view of [...encoder.movingViews.keys(), ...encoder.movedViews])
    replacements.set(view, decode(session, addresses.addressAt(moved.get(view)!)));
  replacePromises(session, encoder, firstLock, replacements);
  if (replacements.size > 0) {
    const containers = new Set([...encoder.viewContainers, ...managed.map(({ instance }) => instance)]);
    for (const container of containers) replaceIn(container, replacements);
  }
  for (const object of table.objects) if (object) makeReadOnly(object);
}

/** Replaces the promises that were created before their providers had locks. */
function replacePromises(
  session: Session,
  encoder: Encoder,
  firstLock: number,
  replacements: Map<unknown, unknown>,
): void {
  for (const { instance, field, lock, entry } of encoder.prebuilt) {
    const promise = peek(instance, field);
    if (!isPromise(promise)) continue;
    let replacement: Promise<unknown>;
    if (entry === undefined) {
      replacement = publishLater(session.providers.get(firstLock + lock)!, promise);
      // Earlier readers get the error from the original promise, and the next reader tries again.
      replacement.catch(() => {});
    } else {
      const view = replacements.get(outcomeOf(promise)!.value);
      if (!view) continue;
      replacement = fulfilled(view);
    }
    replacements.set(promise, replacement);
    session.perThreadValues.set(replacement, { instance, field });
  }
}
