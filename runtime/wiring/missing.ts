import { ReactorDiError } from "../error.js";
import { type Holder, OWNER } from "../realm.js";
import { layersOf } from "./members.js";
import { type DependencySpec, keysOf, nameOf, type Route } from "./model.js";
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
  const remedy = owner ? "Declare it on a module" : "No module built this object. Read it from one";
  return new ReactorDiError(
    "MISSING",
    `Nothing provides ${label}.${looked}\n${remedy}, assign it, or make it optional.`,
  );
}

/** Names the member of `source` that `name` may be a slip for. */
export function hint(source: object | undefined, name: string): string {
  const match = nearest(name, layersOf(source ?? null).flatMap(Object.getOwnPropertyNames));
  return match ? `; did you mean ${match}?` : "";
}
