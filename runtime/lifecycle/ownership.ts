import { definitionOf, fieldNamed } from "../engine/definition.js";
import { type Field, isDependency } from "../engine/field.js";
import { findState } from "../engine/instances.js";
import { type Instance, isReference } from "../engine/objects.js";
import { owners } from "../engine/owners.js";
import { chainOf, type State } from "../engine/state.js";
import { builtBy, heldBy } from "../graph/contents.js";
import { membersReadBy } from "../graph/declared.js";
import { isKeptElsewhere } from "./keepers.js";

/** Whether the object that a `@cached` getter returned is that getter's to finalize. */
export function getterOwns(state: State, field: Field, value: Instance): boolean {
  if (field.flags.alias) return keepsOwnTransient(state, field, value);
  if (isKeptElsewhere(state, field, value)) return false;
  return !isKeptByProvider(value) && !isGivenToOwner(state, value) && !isReachedByName(state, field, value);
}

/** `return this.fresh`, where `fresh` is a transient provider: the module built the value, and only this getter keeps it. */
function keepsOwnTransient({ definition }: State, { name }: Field, value: Instance): boolean {
  return membersReadBy(definition, name).some((member) => {
    const provider = fieldNamed(definition, member);
    return provider?.keeps === false && provider.target?.prototype === Object.getPrototypeOf(value);
  });
}

function isKeptByProvider(value: Instance): boolean {
  const owner = findState(value)?.owner ?? owners.get(value);
  return !!owner?.definition.fields.some(
    (field) => field.kind === "provider" && builtBy(owner, field) === value,
  );
}

/** Whether the value is an owner, or a plain field, an assigned value or a fake of one. */
function isGivenToOwner(state: State, value: Instance): boolean {
  return chainOf(state).some(({ self, definition }) => {
    // Any object can be a scope's parent, and one that no plugin compiled may be a large table.
    const names = definition.name ? Object.getOwnPropertyNames(self) : [];
    return self === value || names.some((name) => heldBy(self, name) === value);
  });
}

/** Follows only the names that the getter's own code reads, so the size of an object does not matter. */
function isReachedByName({ self, definition }: State, { name, flags }: Field, value: Instance): boolean {
  const members = new Set([name]);
  const properties = [...(flags.properties ?? [])];
  for (const member of members) {
    const field = member === name ? undefined : fieldNamed(definition, member);
    // A plain getter or method is only more of the same code.
    for (const used of field ? [] : membersReadBy(definition, member)) members.add(used);
    for (const { base, key } of field?.details.routes ?? []) {
      members.add(base);
      properties.push(key);
    }
  }
  members.delete(name);
  const reached = new Set([...members].flatMap((member) => possibleValues(self, member)));
  for (const object of reached) {
    if (object === value) return true;
    if (isReference(object) && object !== self)
      for (const key of properties) for (const next of possibleValues(object, key)) reached.add(next);
  }
  return false;
}

/** An open field may not keep what it gave, as while fakes are in force. So what its owners hold counts too. */
function possibleValues(object: Instance, name: string): unknown[] {
  const definition = definitionOf(object);
  const field = definition && fieldNamed(definition, name);
  const above = field && isDependency(field) ? chainOf(findState(object)?.owner) : [];
  return [heldBy(object, name), ...above.flatMap(({ self }) => field!.keys.map((key) => heldBy(self, key)))];
}
