import type { Holder } from "../realm.js";
import { lineOf } from "./identity.js";
import { type Dependency, type Field, keysOf, nameOf, prototypeBuiltBy, wiringOf } from "./model.js";
import { nearest } from "./nearest.js";
import { cutsOf } from "./paths.js";
import { has, isObject, ownValue } from "./reflect.js";
import { peek } from "./slots.js";

/** Says where a field or parameter was looked for. `bases` are those of its routes. */
export function explainMissing(
  label: string,
  wanted: Dependency & Partial<Field>,
  owner: Holder | undefined,
  bases: readonly (Holder | undefined)[],
): string {
  const keys = keysOf(wanted);
  const key = keys.at(-1)!;
  const owners = lineOf(owner);
  const places = [
    ...(wanted.routes ?? []).map(({ base, name }, index) => {
      const source = bases[index];
      return `${name} on ${base} (${source ? nameOf(source) : "absent"})${hint(source, name)}`;
    }),
    ...owners.map(
      (above) =>
        deadEnd(above, key) ??
        `${keys.join(" or ")} on ${nameOf(above)}${hint(above, wanted.path ? key.split(".")[0]! : key)}`,
    ),
  ];
  const looked = places.map((place) => `\n  no ${place}`).join("");
  return `Nothing provides ${label}.${looked}\n${inSibling(wanted, owners, key) ?? remedyFor(wanted, owner)}`;
}

/** Where a path ends, if `source` has its beginning. */
function deadEnd(source: Holder, path: string): string | undefined {
  const [head, rest] = cutsOf(path).find(([name]) => has(source, name)) ?? [];
  if (rest === undefined) return undefined;
  const inner = shapeOf(source, head!);
  return (
    (inner && deadEnd(inner, rest)) ??
    `${rest || "name after the dot"} on ${nameOf(source)}.${head}${hint(inner, rest)}`
  );
}

/** The value of a member, or else the prototype of the class that it would build. Builds nothing. */
function shapeOf(source: Holder, name: string): Holder | undefined {
  const field = wiringOf(source)?.named.get(name);
  const held = field ? peek(source, field.slot) : ownValue(source, name);
  return isObject(held) ? held : field && (prototypeBuiltBy(field) as Holder | undefined);
}

function inSibling({ name }: Dependency, owners: readonly Holder[], key: string): string | undefined {
  for (const owner of owners) {
    for (const member of [...Object.keys(owner), ...(wiringOf(owner)?.named.keys() ?? [])]) {
      const sibling = shapeOf(owner, member);
      const wiring = wiringOf(sibling);
      if (!wiring?.strategy || owners.includes(sibling!) || !has(sibling!, key)) continue;
      const path = JSON.stringify(`${member}.${key}`);
      return `The module ${wiring.name}, at ${nameOf(owner)}.${member}, has ${key}. Write ${name}: Lookup<Type, ${path}>.`;
    }
  }
  return undefined;
}

function remedyFor({ name, strategy, lookup, declarer }: Partial<Field>, owner: Holder | undefined): string {
  if (declarer && typeof lookup === "string" && cutsOf(lookup).some(([head]) => has(declarer, head)))
    return `A path begins at an owner. To pass on a member of this module, write get ${name}() { return this.${lookup}; }`;
  const rest = "assign it, or make it optional.";
  if (strategy && !lookup)
    return `Its type names no class to build. Write Make<Type, Class> or Make<Type[], [First, Second]>, pass a value to create(), ${rest}`;
  return owner
    ? `Declare it on a module, ${rest} If a module has it under another name, write Lookup<Type, "name">.`
    : `A plain new gives an object no owner. Have a module, build() or createScope() make it, ${rest}`;
}

/** Names the member of `source` that `name` may be a slip for. */
export function hint(source: object | undefined, name: string): string {
  const match = nearest(name, namesOf(source));
  return match ? `; did you mean ${match}?` : "";
}

function namesOf(source: object | null | undefined): string[] {
  if (!source || Object.hasOwn(source, "isPrototypeOf")) return [];
  return [...Object.getOwnPropertyNames(source), ...namesOf(Object.getPrototypeOf(source))];
}
