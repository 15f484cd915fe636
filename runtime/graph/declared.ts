import { type Definition, fieldNamed } from "../engine/definition.js";
import { type Field, isDependency, type Target } from "../engine/field.js";
import { hasOwn } from "../engine/objects.js";
import { providedBy } from "../fields/provide.js";

// What the plugins saw of a class: which members its code reads, and which names it asks an owner for.

/** Stands among the members that some code reads, if it hands `this` on. */
export const ANY_MEMBER = "*";

/** The members that the code of a getter, method or initializer reads. */
export function membersReadBy(definition: Definition | undefined, name: string): readonly string[] {
  if (!definition) return [];
  const { uses = {} } = definition.options;
  return membersReadBy(definition.parent, name).concat(hasOwn(uses, name) ? uses[name]! : []);
}

/** The named parameters of the nearest compiled constructor. */
export function nearestParameters(definition: Definition | undefined): readonly Field[] {
  return definition ? (definition.parameters ?? nearestParameters(definition.parent)) : [];
}

const NO_KEYS: readonly string[] = [];
const askedKeys = /* @__PURE__ */ new WeakMap<object, string[]>();

/** The names that an instance of a class, or anything that it builds, may ask its owner for. */
export function keysAskedBy(target: Target | undefined): readonly string[] {
  if (!target?.definition) return NO_KEYS;
  const { prototype, definition, parameters } = target;
  if (!askedKeys.has(prototype)) {
    // A module may provide its own class.
    askedKeys.set(prototype, []);
    const own = [...parameters, ...definition.fields.filter(isDependency)].flatMap(({ keys }) => keys);
    const inner = definition.fields.flatMap((field) => keysAskedBy(providedBy(field)));
    askedKeys.set(prototype, [...new Set([...own, ...inner.filter((key) => !fieldNamed(definition, key))])]);
  }
  return askedKeys.get(prototype)!;
}
