import { definitionOf, nameOf } from "../../engine/definition.js";
import type { Instance } from "../../engine/objects.js";
import { fulfilled, isPromise, outcomeOf } from "../../fields/promises.js";
import { peek } from "../values.js";
import { ReactorDiError } from "../../error.js";
import { publishLater } from "../obtain.js";
import type { Cell, Session } from "../session.js";
import type { Draft } from "../store/heap.js";
import { enrol } from "./enrol.js";
import { load } from "./load.js";
import { makeReadOnly } from "./read-only.js";
import { replaceIn } from "./replace.js";
import { Survey } from "./survey.js";
import { trailFrom, unshareable } from "./trail.js";
import { makeView } from "./views.js";

/** Hands a value to all threads, and makes its lock ready. Gives the value as this thread is to keep it. */
export function publish(
  { session, holder, field, lock }: Cell,
  value: unknown,
  isPromised: boolean,
): unknown {
  const label = `${nameOf(holder)}.${field.name}`;
  const survey = new Survey(session, undefined);
  const draft = survey.draft(value, trailFrom(label), field, isPromised);
  // A pending promise belongs to the original object, so a copy cannot stand in for that one.
  if (survey.filled.some(({ entry }) => entry === undefined)) checkMovable(survey);
  const { record, firstEntry } = write(session, survey, draft, label);
  if (!survey.stuck) keepOriginals(session, survey, record);
  const shared = load(session, session.heap.entryAt(firstEntry));
  session.locks.complete(lock, firstEntry);
  return shared;
}

/** Writes the first record: the module, with all that it holds. If that fails, the module is as it was. */
export function publishRoot(session: Session, root: Instance): void {
  const survey = new Survey(session, root);
  const draft = survey.draft(root, trailFrom(nameOf(root)), undefined, false);
  checkMovable(survey);
  session.handle.root = write(session, survey, draft, nameOf(root)).record;
  keepOriginals(session, survey, session.handle.root);
}

function checkMovable({ stuck }: Survey): void {
  if (!stuck) return;
  throw unshareable(
    stuck,
    "it is a typed array that has to move to shared memory, and the object that holds it is frozen",
    "Leave that object unfrozen",
  );
}

function write(
  session: Session,
  survey: Survey,
  draft: Draft,
  label: string,
): { record: number; firstEntry: number } {
  const { heap, locks, handle } = session;
  const written = heap.write(draft);
  if (typeof written === "number") {
    throw new ReactorDiError(
      "STORE_FULL",
      `${label} needs ${written} bytes, and the store of ${handle.moduleName} has ${heap.freeBytes} of ${handle.maxBytes} left. Raise maxBytes in share().`,
    );
  }
  const firstLock = locks.allocate(survey.lockCount);
  if (firstLock === undefined) {
    throw new ReactorDiError(
      "STORE_FULL",
      `${label} needs ${survey.lockCount} locks, and the store of ${handle.moduleName} has fewer left. Share fewer objects with @cached getters, or declare those as Local<T>.`,
    );
  }
  heap.setFirstLock(written.record, firstLock);
  // No other thread knows these locks yet.
  for (const { lock, entry } of survey.filled) {
    locks.acquire(firstLock + lock);
    if (entry !== undefined) locks.complete(firstLock + lock, written.firstEntry + entry);
  }
  return written;
}

/** Lets the objects that were surveyed be this thread's copy, since other code may hold them already. */
function keepOriginals(session: Session, survey: Survey, record: number): void {
  const { rows, links } = survey;
  const replacements = new Map<unknown, unknown>();
  const holders: object[] = [];
  for (const [object, [index]] of links) {
    const row = rows[index]!;
    const address = { record, row: index };
    if (row[0] === "view" && row[2] === "record") {
      const view = makeView(session, record, row);
      enrol(session, address, row, view);
      session.moved.set(object, address);
      replacements.set(object, view);
    } else if (row[0] === "view" || row[0] === "object") {
      enrol(session, address, row, object);
      if (definitionOf(object)) holders.push(object);
    } else if (session.moved.has(object)) {
      replacements.set(object, load(session, session.moved.get(object)!));
    }
  }
  replacePromises(session, survey, record, replacements);
  if (replacements.size > 0) {
    for (const container of new Set([...survey.containers, ...holders])) replaceIn(container, replacements);
  }
  for (const [object, [index]] of links) {
    const row = rows[index]!;
    if (row[0] === "object") makeReadOnly(object, row[1]);
  }
}

/** Adds stand-ins for the promises that were made before they had a lock. */
function replacePromises(
  session: Session,
  survey: Survey,
  record: number,
  replacements: Map<unknown, unknown>,
): void {
  for (const { holder, field, lock, entry } of survey.filled) {
    const promise = peek(holder, field);
    if (!isPromise(promise)) continue;
    let standIn: Promise<unknown>;
    if (entry === undefined) {
      standIn = publishLater(session.cells.get(session.heap.firstLockOf(record) + lock)!, promise);
      // Those who asked have the original, and the next reader tries again.
      standIn.catch(() => {});
    } else {
      const view = replacements.get(outcomeOf(promise)!.value);
      if (!view) continue;
      standIn = fulfilled(view);
    }
    replacements.set(promise, standIn);
    session.sources.set(standIn, { holder, field });
  }
}
