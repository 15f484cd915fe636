import { fieldNamed } from "../engine/definition.js";
import { type Field, isDependency, type Target } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { ABSENT, has, type Instance } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { providedBy } from "../fields/provide.js";
import { membersReadBy } from "../graph/declared.js";
import { peek } from "./values.js";
import { sharingOf } from "./sharing.js";
import type { Cell } from "./session.js";
import { isHeld, isReady } from "./store/locks.js";

// What a read may have to wait for, going by what the plugins saw in the source. Runs no user code.

type Place = readonly [holder: Instance, name: string];

/** The shared providers that are not ready, and that reading `holder[name]` may lead to. */
export function unreadyBehind(holder: Instance, name: string): Cell[] {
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
  const seen = new Map<Instance, Set<string>>();
  for (const [holder, name] of places) {
    const names = seen.get(holder) ?? new Set();
    if (names.has(name)) continue;
    seen.set(holder, names.add(name));
    const field = fieldOf(holder, name);
    const cell = field && sharingOf(holder)?.cells.get(field);
    if (cell ? isReady(cell.session.locks.inspect(cell.lock)) : field && peek(holder, field) !== ABSENT)
      continue;
    if (cell) cells.push(cell);
    if (!cell || beyondCells) places.push(...readBy(holder, name));
  }
  return cells;
}

function fieldOf(holder: Instance, name: string): Field | undefined {
  return fieldNamed(stateOf(holder).definition, name);
}

/** The members that a first read of `holder[name]` may read directly. */
function readBy(holder: Instance, name: string): Place[] {
  const state = stateOf(holder);
  const field = fieldOf(holder, name);
  if (field?.kind === "provider") {
    return neededToConstruct(providedBy(field)).flatMap((dependency) => sourceOf(state, dependency));
  }
  if (field && isDependency(field)) {
    const bases = (field.details.routes ?? []).map(({ base }): Place => [holder, base]);
    return [...bases, ...sourceOf(state.owner, field)];
  }
  const names =
    field?.details.elements?.map((element) => element.name) ?? membersReadBy(state.definition, name);
  return names.map((used) => [holder, used]);
}

function neededToConstruct(target: Target | undefined): Field[] {
  if (!target?.definition) return [];
  // A plugin sees one class at a time, and the constructor of any other in the chain may read any field.
  const standsAlone = Object.getPrototypeOf(target.prototype) === Object.prototype;
  const fields = target.definition.fields.filter(
    (field) => isDependency(field) && (field.flags.early || !standsAlone),
  );
  return [...target.parameters, ...fields];
}

function sourceOf(owner: State | undefined, dependency: Field): Place[] {
  if (!owner) return [];
  const key = dependency.keys.find((candidate) => has(owner.self, candidate));
  return key === undefined ? sourceOf(owner.owner, dependency) : [[owner.self, key]];
}
