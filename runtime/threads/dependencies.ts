import { fieldNamed } from "../engine/definition.js";
import { type Field, isDependency, type Target } from "../engine/field.js";
import { stateOf } from "../engine/instances.js";
import { ABSENT, has, type Instance } from "../engine/objects.js";
import type { State } from "../engine/state.js";
import { providedBy } from "../fields/provide.js";
import { membersReadBy } from "../graph/declared.js";
import { peek } from "./values.js";
import { type SharedProvider, sharingOf } from "./session.js";
import { isHeld, isReady } from "./store/locks.js";

// Finds the providers that a read may have to wait for, from what the plugins saw in the source. It runs no user code.

type MemberName = readonly [instance: Instance, name: string];

/** The shared providers that are not ready, and that reading `instance[name]` may lead to. */
export function unbuiltDependencies(instance: Instance, name: string): SharedProvider[] {
  return providersFrom([[instance, name]], true);
}

/** A cycle of providers from `start` back to it, each being built and each naming the next. */
export function declaredCycle(start: SharedProvider): SharedProvider[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [provider, path] of paths) {
    for (const next of providersFrom(readBy(provider.instance, provider.field.name), false)) {
      // A getter that names itself is reading `super`'s, which is not a cycle.
      if (next === start && provider !== start) return path;
      if (!paths.has(next) && isHeld(next.session.locks.inspect(next.lock))) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}

function providersFrom(members: MemberName[], isTransitive: boolean): SharedProvider[] {
  const providers: SharedProvider[] = [];
  const seen = new Map<Instance, Set<string>>();
  for (const [instance, name] of members) {
    const names = seen.get(instance) ?? new Set();
    if (names.has(name)) continue;
    seen.set(instance, names.add(name));
    const field = fieldOf(instance, name);
    const provider = field && sharingOf(instance)?.providers.get(field);
    if (
      provider
        ? isReady(provider.session.locks.inspect(provider.lock))
        : field && peek(instance, field) !== ABSENT
    )
      continue;
    if (provider) providers.push(provider);
    if (!provider || isTransitive) members.push(...readBy(instance, name));
  }
  return providers;
}

function fieldOf(instance: Instance, name: string): Field | undefined {
  return fieldNamed(stateOf(instance).definition, name);
}

/** The members that a first read of `instance[name]` may read directly. */
function readBy(instance: Instance, name: string): MemberName[] {
  const state = stateOf(instance);
  const field = fieldOf(instance, name);
  if (field?.kind === "provider") {
    return neededToConstruct(providedBy(field)).flatMap((dependency) => sourceOf(state, dependency));
  }
  if (field && isDependency(field)) {
    const bases = (field.details.routes ?? []).map(({ base }): MemberName => [instance, base]);
    return [...bases, ...sourceOf(state.owner, field)];
  }
  const names =
    field?.details.elements?.map((element) => element.name) ?? membersReadBy(state.definition, name);
  return names.map((used) => [instance, used]);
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

function sourceOf(owner: State | undefined, dependency: Field): MemberName[] {
  if (!owner) return [];
  const key = dependency.keys.find((candidate) => has(owner.self, candidate));
  return key === undefined ? sourceOf(owner.owner, dependency) : [[owner.self, key]];
}
