import { ReactorDiError } from "../error.js";
import { type Holder, OWNER } from "../realm.js";
import { layersOf } from "./members.js";
import { type DependencySpec, type Field, keysOf, nameOf, type Route } from "./model.js";
import { nearest } from "./nearest.js";

/** The error for a field or parameter that nothing provides. */
export function missing(
  label: string,
  wanted: DependencySpec,
  owner: Holder | undefined,
  routes: readonly Route[] = [],
  bases: readonly (object | undefined)[] = [],
): ReactorDiError {
  const keys = keysOf(wanted);
  const places = routes.map(({ base, name }, index) => {
    const source = bases[index];
    return `${name} on ${base} (${source ? nameOf(source) : "absent"})${hint(source, name)}`;
  });
  for (let above = owner; above; above = above[OWNER]) {
    places.push(`${keys.join(" or ")} on ${nameOf(above)}${hint(above, keys.at(-1)!)}`);
  }
  const looked = places.map((place) => `\n  no ${place}`).join("");
  return new ReactorDiError(
    "MISSING",
    `Nothing provides ${label}.${looked}\n${remedyFor(wanted, owner)}, assign it, or make it optional.`,
  );
}

function remedyFor({ strategy, lookup }: Partial<Field>, owner: Holder | undefined): string {
  if (strategy && !lookup)
    return "Its type names no class to build. Write Make<Type, Class>, pass a value to create()";
  return owner
    ? "Declare it on a module"
    : "A plain new gives an object no owner. Have a module, build() or createScope() make it";
}

/** Names the member of `source` that `name` may be a slip for. */
export function hint(source: object | undefined, name: string): string {
  const match = nearest(name, layersOf(source ?? null).flatMap(Object.getOwnPropertyNames));
  return match ? `; did you mean ${match}?` : "";
}
