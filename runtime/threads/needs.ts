import { ABSENT, type Holder, KEY } from "../realm.js";
import { readsOf } from "../usage/outline.js";
import { ownerOf } from "../wiring/identity.js";
import { has } from "../wiring/reflect.js";
import { type DependencySpec, type Field, isInjected, keysOf, wiringOf } from "../wiring/model.js";
import { peek } from "../wiring/slots.js";
import { providedClass } from "./data/classes.js";
import { sharingOf } from "./sharing.js";
import type { Cell } from "./session.js";
import { isHeld, isReady } from "./store/locks.js";

// What a read may have to wait for, going by what the plugins saw in the source. Runs no user code.

type Place = readonly [holder: Holder, name: string];

/** The shared providers that are not ready, and that reading `holder[name]` may lead to. */
export function unreadyBehind(holder: Holder, name: string): Cell[] {
  return cellsFrom([[holder, name]], true);
}

/** A circle of providers from `start` back to it, each being built and each naming the next. */
export function heldCircle(start: Cell): Cell[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [cell, path] of paths) {
    for (const next of cellsFrom(readBy(cell.holder, cell.field.name), false)) {
      // A getter that names itself reads `super`.
      if (next === start && cell !== start) return path;
      if (!paths.has(next) && isHeld(next.session.locks.inspect(next.lock))) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}

function cellsFrom(places: Place[], beyondCells: boolean): Cell[] {
  const cells: Cell[] = [];
  const seen = new Map<Holder, Set<string>>();
  for (const [holder, name] of places) {
    const names = seen.get(holder) ?? new Set();
    if (names.has(name)) continue;
    seen.set(holder, names.add(name));
    const field = wiringOf(holder)?.named.get(name);
    const cell = field && sharingOf(holder)?.cells.get(field.slot);
    if (cell ? isReady(cell.session.locks.inspect(cell.lock)) : field && peek(holder, field.slot) !== ABSENT)
      continue;
    if (cell) cells.push(cell);
    if (!cell || beyondCells) places.push(...readBy(holder, name));
  }
  return cells;
}

/** The members that a first read of `holder[name]` may read directly. */
function readBy(holder: Holder, name: string): Place[] {
  const wiring = wiringOf(holder);
  const field = wiring?.named.get(name);
  if (field?.builds) return neededToConstruct(field).flatMap((wanted) => sourceOf(holder, wanted));
  if (field && isInjected(field)) {
    return [...field.routes.map(({ base }): Place => [holder, base]), ...sourceOf(ownerOf(holder), field)];
  }
  return readsOf(wiring, name).map((used) => [holder, used]);
}

function neededToConstruct(provider: Field): readonly DependencySpec[] {
  const prototype = providedClass(provider);
  const wiring = wiringOf(prototype);
  if (!wiring) return [];
  // A class that has a builder of its own runs no code that could read an open field.
  const type = (prototype as Holder).constructor as unknown as Holder;
  return wiring.prototype === prototype && (type[KEY] || wiring.description.inert)
    ? wiring.parameters
    : [...wiring.parameters, ...[...wiring.named.values()].filter(isInjected)];
}

function sourceOf(owner: Holder | undefined, wanted: DependencySpec): Place[] {
  if (!owner) return [];
  const key = keysOf(wanted).find((candidate) => has(owner, candidate));
  return key === undefined ? sourceOf(ownerOf(owner), wanted) : [[owner, key]];
}
