import { definitionOf, fieldNamed, nameOf } from "../engine/definition.js";
import type { Field } from "../engine/field.js";
import { findState } from "../engine/instances.js";
import { has, hasOwn, type Instance, isObject, ownValue } from "../engine/objects.js";
import { chainOf, type State } from "../engine/state.js";
import { cutsOf } from "../fields/names.js";
import { nearest } from "./nearest.js";

/** Says where a dependency was looked for. `bases` are those that its routes led to. */
export function explainMissing(
  label: string,
  dependency: Field,
  owner: State | undefined,
  bases: readonly unknown[],
): string {
  const { keys, details } = dependency;
  const key = keys[keys.length - 1]!;
  const owners = chainOf(owner).map(({ self }) => self);
  const places = [
    ...(details.routes ?? []).map((route, index) => {
      const base = bases[index] as Instance | undefined;
      return `${route.key} on ${route.base} (${base ? nameOf(base) : "absent"})${hint(base, route.key)}`;
    }),
    ...owners.map(
      (source) =>
        endOfPath(source, key) ??
        `${keys.join(" or ")} on ${nameOf(source)}${hint(source, key.split(".")[0]!)}`,
    ),
  ];
  const looked = places.map((place) => `\n  no ${place}`).join("");
  return `Nothing provides ${label}.${looked}\n${siblingWith(dependency, owners, key) ?? remedyFor(dependency, owner)}`;
}

/** Where a path ends, if `source` has its beginning. */
function endOfPath(source: Instance, path: string): string | undefined {
  const [head, rest] = cutsOf(path).find(([name]) => has(source, name)) ?? [];
  if (rest === undefined) return undefined;
  const inner = valueOrPrototype(source, head!);
  return (
    (inner && endOfPath(inner, rest)) ??
    `${rest || "name after the dot"} on ${nameOf(source)}.${head}${hint(inner, rest)}`
  );
}

/** The value of a member, or else the prototype of the class that it would build. Builds nothing. */
function valueOrPrototype(source: Instance, name: string): Instance | undefined {
  const definition = definitionOf(source);
  const field = definition && fieldNamed(definition, name);
  const value = ownValue(source, name) ?? (field && findState(source)?.values[field.index]);
  if (isObject(value)) return value;
  try {
    return (field?.getClass?.() as { prototype?: Instance } | undefined)?.prototype;
  } catch {
    // Its class is not loaded yet.
    return undefined;
  }
}

function siblingWith({ name }: Field, owners: readonly Instance[], key: string): string | undefined {
  for (const owner of owners) {
    const fields = definitionOf(owner)?.fields ?? [];
    for (const member of [...Object.keys(owner), ...fields.map((field) => field.name)]) {
      const sibling = valueOrPrototype(owner, member);
      const definition = definitionOf(sibling);
      if (!definition?.strategy || owners.includes(sibling!) || !has(sibling!, key)) continue;
      const path = JSON.stringify(`${member}.${key}`);
      return `The module ${definition.name}, at ${nameOf(owner)}.${member}, has ${key}. Write ${name}: Lookup<Type, ${path}>.`;
    }
  }
  return undefined;
}

function remedyFor(
  { kind, name, declarer, flags: { lookup }, details }: Field,
  owner: State | undefined,
): string {
  const { prototype, options } = declarer!;
  if (details.isCurrent)
    return "It is a Current field. Enter a scope that provides it, with within(scope, …) from reactor-di/context or an adapter's current: true, or make it optional. What a longer-lived module builds or caches does not see the scope, so read the field in a method.";
  if (
    kind !== "parameter" &&
    typeof lookup === "string" &&
    cutsOf(lookup).some(([head]) => has(prototype, head))
  )
    return `A path begins at an owner. To pass on a member of this module, write get ${name}() { return this.${lookup}; }`;
  const rest = "assign it, or make it optional.";
  if (kind !== "parameter" && options.strategy && !lookup)
    return `Its type names no class to build. Write Make<Type, Class> or Make<Type[], [First, Second]>, pass a value to create(), ${rest}`;
  return owner
    ? `Declare it on a module, ${rest} If a module has it under another name, write Lookup<Type, "name">.`
    : `A plain new gives an object no owner. Have a module, build() or createScope() make it, ${rest}`;
}

/** Names the member of `source` that `name` may be a misspelling of. */
export function hint(source: object | undefined, name: string): string {
  const match = nearest(name, namesOf(source));
  return match ? `; did you mean ${match}?` : "";
}

function namesOf(source: object | null | undefined): string[] {
  if (!source || hasOwn(source, "isPrototypeOf")) return [];
  return [...Object.getOwnPropertyNames(source), ...namesOf(Object.getPrototypeOf(source))];
}
